version: 1
regions:
  flash: { origin: 0, size: 2K }
  ram: { memory: ram, origin: 0x60, size: 256 }
  eeprom: { memory: eeprom, origin: 0, size: 64 }
place:
  - sections: [.text, .rodata]
    region: flash
  - sections: .data
    region: ram
    load: flash
    symbols: { data_start: start, data_end: end, data_load: load }
  - sections: .eeprom
    region: eeprom
