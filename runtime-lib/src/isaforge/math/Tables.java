package isaforge.math;

/**
 * The values that Estimates starts from. Each takes two entries: a head with so few bits that certain products and sums
 * are exact, and the double nearest to the rest. A table has a class to itself, so that only those in use are linked.
 */
final class Tables {
    private Tables() {}

    static final class Powers {
        /** 2^(i / 32) for i from 0 to 31. The heads are multiples of 2^-25. */
        static final double[] PAIRS = {
            0x1p0, 0, 0x1.059b0dp0, 0x1.8ac2ba1d73e2ap-27, 0x1.0b5587p0, -0x1.833b784eb3a37p-27,
            0x1.11301dp0, 0x1.25b50a4ebbf1bp-32, 0x1.172b84p0, -0x1.c15742919041cp-27,
            0x1.1d4873p0, 0x1.68b9aa7805b8p-28, 0x1.2387a7p0, -0x1.8a9dc7993e052p-28,
            0x1.29e9df8p0, -0x1.70108f69ed175p-27, 0x1.306fe08p0, 0x1.18db8a96f46adp-27,
            0x1.371a738p0, -0x1.8aac6ab1d756p-29, 0x1.3dea65p0, -0x1.f6e5eee525f6fp-27,
            0x1.44e086p0, 0x1.8624b40c4dbdp-30, 0x1.4bfdad8p0, -0x1.64eaec715e343p-27,
            0x1.5342b58p0, -0x1.62b07e20f57c4p-28, 0x1.5ab07ep0, -0x1.5bd5eb539b67fp-27,
            0x1.6247ebp0, 0x1.d2ac258f87d03p-31, 0x1.6a09e68p0, -0x1.80c4336f74d05p-28,
            0x1.71f75e8p0, 0x1.d8bee7ba46e1ep-29, 0x1.7a1147p0, 0x1.f580c36bea881p-27,
            0x1.8258998p0, 0x1.4cce128acf88bp-28, 0x1.8ace54p0, 0x1.15506dadd3e2bp-27,
            0x1.93737bp0, 0x1.9b8bc9e8a0388p-29, 0x1.9c4918p0, 0x1.51f8480e3e236p-27,
            0x1.a5503bp0, 0x1.1f12ae45a1225p-27, 0x1.ae89f98p0, 0x1.5ad3ad5e8734dp-28,
            0x1.b7f76fp0, 0x1.7daf237553d84p-27, 0x1.c199bep0, -0x1.3d56b1eeef9a7p-27,
            0x1.cb720ep0, -0x1.8837cb757e1a1p-27, 0x1.d5818ep0, -0x1.822dbc6d12fd3p-27,
            0x1.dfc973p0, 0x1.bdcdaf5cb4656p-27, 0x1.ea4afap0, 0x1.52486cc2c7b9dp-27,
            0x1.f507658p0, 0x1.b722a033a7c26p-27,
        };
    }

    static final class Logarithms {
        /** ln(i / 64) for i from 48 to 96. The heads are multiples of 2^-40. */
        static final double[] PAIRS = {
            -0x1.269621134cp-2, -0x1.b92783beb7677p-42, -0x1.1178e8228p-2, 0x1.b8421cc74be04p-42,
            -0x1.f991c6cb38p-3, -0x1.9bcbecca0cdf3p-42, -0x1.d1037f2658p-3, 0x1.0c253f3adb7b7p-42,
            -0x1.a93ed3c8bp-3, 0x1.30e486a0ac42dp-42, -0x1.823c165518p-3, -0x1.1e0ddb9a631e8p-42,
            -0x1.5bf406b54p-3, -0x1.ed8fdc149767ep-42, -0x1.365fcb0158p-3, -0x1.0162fa8234b73p-43,
            -0x1.1178e8228p-3, 0x1.b8421cc74be04p-43, -0x1.da7276384p-4, -0x1.1a89401fa7173p-42,
            -0x1.9335e5d59p-4, -0x1.2622b8757a8fbp-42, -0x1.4d3115d2p-4, -0x1.fab1769f42c78p-42,
            -0x1.08598b59ep-4, -0x1.d034451fecdfbp-43, -0x1.894aa14ap-5, 0x1.32f32ba0b44dp-43,
            -0x1.0415d89e8p-5, 0x1.77771fd187145p-42, -0x1.020565894p-6, 0x1.4f716c1b8bdf5p-43, 0, 0,
            0x1.fc0a8b1p-7, -0x1.fe0e183092c59p-42, 0x1.f829b0e78p-6, 0x1.980267c7e09e4p-45,
            0x1.77458f632p-5, 0x1.b9f88c69e543ep-42, 0x1.f0a30c012p-5, -0x1.3ab33d066d1d2p-42,
            0x1.341d7961cp-4, -0x1.717b6b33e44f8p-43, 0x1.6f0d28ae5p-4, 0x1.ad2e6f9266e7bp-42,
            0x1.a926d3a4bp-4, -0x1.54e4d7a16eab2p-43, 0x1.e27076e2bp-4, -0x1.a342c2af0003cp-45,
            0x1.0d77e7cd08p-3, 0x1.cb2cd2ee2f482p-44, 0x1.29552f82p-3, -0x1.5b967f4471dfcp-44,
            0x1.44d2b6ccb8p-3, -0x1.70cc16135783cp-46, 0x1.5ff3070a78p-3, 0x1.3d3c873e20a07p-43,
            0x1.7ab890211p-3, -0x1.37b720e4a694bp-42, 0x1.9525a9cf48p-3, -0x1.4a5c4df67c564p-42,
            0x1.af3c94e808p-3, 0x1.ff96c67300c9cp-42, 0x1.c8ff7c79a8p-3, 0x1.a21ac25d81ef3p-43,
            0x1.e27076e2bp-3, -0x1.a342c2af0003cp-44, 0x1.fb9186d5ep-3, 0x1.f1546aaa3361cp-42,
            0x1.0a324e2738p-2, 0x1.0e35f73f7a018p-42, 0x1.1675cababcp-2, -0x1.9f1fc63382a8fp-42,
            0x1.22941fbcf8p-2, -0x1.a6976f5eb0963p-44, 0x1.2e8e2bae1p-2, 0x1.d309c2cc91a85p-42,
            0x1.3a64c55694p-2, 0x1.7a71cbcd735dp-44, 0x1.4618bc21c4p-2, 0x1.ec27d0b7b37b3p-42,
            0x1.51aad872ep-2, -0x1.f4bd8db0a7cc1p-44, 0x1.5d1bdbf58p-2, 0x1.394a11b1c1ee4p-43,
            0x1.686c81e9bp-2, 0x1.4aec442be1015p-42, 0x1.739d7f6bbcp-2, 0x1.0069ce24c53fbp-42,
            0x1.7eaf83b82cp-2, -0x1.03c9b4c5a184bp-42, 0x1.89a3386c14p-2, 0x1.2d5ad38c40882p-45,
            0x1.947941c21p-2, 0x1.6faba4cdd147dp-42, 0x1.9f323ecbf8p-2, 0x1.84bf2b68d766fp-42,
        };
    }

    static final class Sines {
        /** sin(i pi / 64) for i from 0 to 32. The heads are multiples of 2^-26. */
        static final double[] PAIRS = {
            0, 0, 0x1.91f66p-5, -0x1.de44fd832257ap-30, 0x1.917a6cp-4, -0x1.eb25ea0f138c7p-31,
            0x1.2c8106p-3, 0x1.d1cc27444c003p-28, 0x1.8f8b84p-3, -0x1.cb2cfaa4da337p-30,
            0x1.f19f98p-3, -0x1.37a839542deefp-29, 0x1.294063p-2, -0x1.2a60fa574a369p-30,
            0x1.58f9a7p-2, 0x1.6ac7f73f8409p-28, 0x1.87de2ap-2, 0x1.abaa58b469891p-28,
            0x1.b5d101p-2, -0x1.87a8cff5264eap-28, 0x1.e2b5d4p-2, -0x1.fe4271387c9dcp-28,
            0x1.0738798p-1, 0x1.22ffed9697fafp-29, 0x1.1c73b38p-1, 0x1.ae68c86c9774ap-29,
            0x1.30ff8p-1, -0x1.8f47e58f7e631p-28, 0x1.44cf328p-1, -0x1.7b7114f3fc4afp-28,
            0x1.57d6938p-1, -0x1.b989b02eae413p-28, 0x1.6a09e68p-1, -0x1.80c4336f74d05p-29,
            0x1.7b5df2p-1, 0x1.3557d76f0ac85p-28, 0x1.8bc8068p-1, 0x1.8a8ba05a743dap-28,
            0x1.9b3e048p-1, -0x1.8f17e98771434p-34, 0x1.a9b6628p-1, 0x1.0ea1a3033ec62p-29,
            0x1.b728348p-1, -0x1.7348e1378d3e6p-28, 0x1.c38b2fp-1, 0x1.80bdb0d23e9d1p-29,
            0x1.ced7af8p-1, -0x1.e19c46879edafp-28, 0x1.d906bdp-1, -0x1.9ae573aea067cp-30,
            0x1.e212108p-1, -0x1.84bc8da0298eep-28, 0x1.e9f4158p-1, -0x1.39d225a27d387p-29,
            0x1.f0a7ef8p-1, 0x1.c9186b952c7aep-28, 0x1.f6297dp-1, -0x1.1469faa77a357p-34,
            0x1.fa7558p-1, -0x1.eeb5d2bd05465p-30, 0x1.fd88dap-1, 0x1.e89292cf04139p-28,
            0x1.ff621ep-1, 0x1.bcb6bef1d421fp-28, 0x1p0, 0,
        };
    }
}
