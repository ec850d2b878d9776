; Prints the SHA-256 digest of standard input.

        .import "print.s"
        .globl _start
_start: loada r20, schedule
        loada r21, rounds
        loada r22, digest
        ldi r23, 0                      ; bytes so far, with the padding
.read:  csrrd r1, console
        blt r1, 0, .pad
        bsr append
        bra .read
.pad:   asl r24, r23, 3                 ; the length in bits
        ldi r1, 0x80
.fill:  bsr append
        ldi r1, 0
        and r2, r23, 63
        bne r2, 56, .fill
.length: rol r24, r24, 8
        move r1, r24
        bsr append
        and r2, r23, 63
        bne r2, r0, .length

        ldi r10, 0
.print: ldtu r1, [r22+r10*4]
        add r10, r10, 1
        seq r2, r10, 8
        mul r2, r2, '\n'
        ldi r3, 8
        bsr print_hex
        bltu r10, 8, .print
        csrrw r0, halt, 0

; Adds the byte in r1 to the block, whose words are big-endian, and digests the block once it is full.
append: and_eor r2, r23, 63, 3
        stb r1, [r20+r2]
        add r23, r23, 1
        and r2, r23, 63
        beq r2, r0, compress
        ret

compress:
        ldi r1, 16
.expand: ldt r2, -60[r20+r1*4]
        sha256sig0 r2, r2
        ldt r3, -8[r20+r1*4]
        sha256sig1 r3, r3
        ldt r4, -64[r20+r1*4]
        add r2, r2, r3, r4
        ldt r4, -28[r20+r1*4]
        add r2, r2, r4
        stt r2, [r20+r1*4]
        add r1, r1, 1
        bltu r1, 64, .expand

        .irp n, 0, 1, 2, 3, 4, 5, 6, 7  ; a to h are r10 to r17
        ldt r1\n, 4 * \n[r22]
        .endr
        ldi r1, 0
.round: sha256sum1 r2, r14
        mux r3, r14, r15, r16
        add r2, r2, r3, r17
        ldt r3, [r21+r1*4]
        ldt r4, [r20+r1*4]
        add r2, r2, r3, r4
        sha256sum0 r3, r10
        maj r4, r10, r11, r12
        move r17, r16
        move r16, r15
        move r15, r14
        add.t r14, r13, r2
        move r13, r12
        move r12, r11
        move r11, r10
        add.t r10, r2, r3, r4
        add r1, r1, 1
        bltu r1, 64, .round
        .irp n, 0, 1, 2, 3, 4, 5, 6, 7
        ldt r2, 4 * \n[r22]
        add r2, r2, r1\n
        stt r2, 4 * \n[r22]
        .endr
        ret

        .data
; The fractions of the square roots of the first 8 primes, and of the cube roots of the first 64.
digest:
        .long 0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19
rounds:
        .long 0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5
        .long 0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174
        .long 0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da
        .long 0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967
        .long 0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85
        .long 0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070
        .long 0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3
        .long 0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2

        .bss
schedule: .space 256
