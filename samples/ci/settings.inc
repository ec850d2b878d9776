        .equ    LETTERS, 6
