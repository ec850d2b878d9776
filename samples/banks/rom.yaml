version: 1
regions:
  zeropage: { origin: 0x0000, size: 256 }
  switched: { origin: 0x8000, size: 16K, banks: 7, store: rom }
  fixed: { origin: 0xc000, size: 16K, bank: 7, store: rom }
place:
  - { sections: .bss.zeropage, region: zeropage }
  - { sections: GREETING, region: switched, bank: 0 }
  - { sections: SQUARES, region: switched, bank: 1 }
  - { sections: DIGITS, region: switched, bank: 5 }
  - { sections: [.text, VECTORS], region: fixed }
