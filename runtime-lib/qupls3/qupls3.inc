# The devices, control registers and exception causes of qupls3.

        .define CONSOLE 0xffd00000
        .define EXIT 0xffd00004

        .define U_IE 0x0004
        .define U_FPCSR 0x0014
        .define S_IE 0x1004
        .define S_CAUSE 0x1006
        .define S_ASID 0x101f
        .define S_SCRATCH 0x1041
        .define M_CORENO 0x3001
        .define M_TICK 0x3002
        .define SR 0x3004
        .define M_TCBA 0x3005
        .define M_CAUSE 0x3006
        .define M_BADADDR 0x3007
        .define M_BAD_INSTR 0x300b
        .define M_SEMA 0x300c
        .define TVEC 0x3030             # add the mode
        .define M_SCRATCH 0x3041
        .define ESR0 0x3080
        .define EPC0 0x3108

        .define CAUSE_BREAKPOINT 0
        .define CAUSE_ADDRESS 3
        .define CAUSE_UNIMPLEMENTED 4
        .define CAUSE_PRIVILEGE 5
        .define CAUSE_CANARY 8
        .define CAUSE_INTERRUPT 10
        .define CAUSE_NMI 11
        .define CAUSE_CALL 16           # add the caller's mode
        .define CAUSE_TRAP 20
        .define CAUSE_BOUND 21
        .define CAUSE_DIVIDE 64
