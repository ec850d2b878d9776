// The opcodes that AXT adds to the JVM's. They replace all those that would name a constant pool entry.

export const Resolved = {
  /** u16: a pool index. */
  ldc_w: 0xcc,
  ldc2_w: 0xcd,
  /** u16: an offset in words. */
  getfield: 0xce,
  putfield: 0xcf,
  getfield2: 0xd0,
  putfield2: 0xd1,
  getstatic: 0xd2,
  putstatic: 0xd3,
  getstatic2: 0xd4,
  putstatic2: 0xd5,
  /** 6 bits of argument words, then 10 of an index in the receiver's table. */
  invokevirtual: 0xd6,
  /** u16: a method index. The two do the same; the original converter uses only the first. */
  invokenonvirtual: 0xd7,
  invokestatic: 0xd9,
  /** 6 bits of argument words, 10 of an index in the receiver's interface row, and 16 of the method's place. */
  invokeinterface: 0xda,
  /** u8: a class index, counted from the first array. */
  newarray: 0xdc,
  /** u16: a class index. That of an array is the array's own. */
  new: 0xdd,
  anewarray: 0xde,
  /** Then u8: the dimensions given. */
  multianewarray: 0xdf,
  checkcast: 0xe0,
  instanceof: 0xe1,
  /** u16: a handle. */
  ldc_string: 0xe5,
  /** Like `getfield` and `getstatic`, but the result is marked as a reference. */
  getfielda: 0xe6,
  getstatica: 0xe7,
  ref_to_int: 0xe8,
  int_to_ref: 0xe9,
  read_address: 0xea,
  /** The address lies below the value. */
  write_address: 0xeb,
  get_monitor_id: 0xec,
  disable_scheduling: 0xed,
  force_scheduling: 0xee,
  enable_scheduling: 0xef,
  flushref: 0xf1,
  invalidateref: 0xf2,
  /** Ours. u8: an index of `SERVICES`. */
  service: 0xfc,
} as const;

/**
 * What our runtime library asks of the machine, each with the descriptor by which it uses the stack. Most are the
 * methods of isaforge.runtime.Machine. Images hold these indices, so the list may only grow at its end.
 */
export const SERVICES = [
  ["classIndexOf", "(Ljava/lang/Object;)I"],
  ["isSubtype", "(II)Z"],
  ["sizeOf", "(Ljava/lang/Object;)I"],
  ["allocate", "(II)Ljava/lang/Object;"],
  ["copyWords", "(Ljava/lang/Object;ILjava/lang/Object;II)V"],
  ["storeReference", "([Ljava/lang/Object;ILjava/lang/Object;)V"],
  ["getWord", "(Ljava/lang/Object;I)I"],
  ["getLong", "(Ljava/lang/Object;I)J"],
  ["getReference", "(Ljava/lang/Object;I)Ljava/lang/Object;"],
  ["putWord", "(Ljava/lang/Object;II)V"],
  ["putLong", "(Ljava/lang/Object;IJ)V"],
  ["putReference", "(Ljava/lang/Object;ILjava/lang/Object;)V"],
  ["schedule", "(ILjava/lang/Object;J)I"],
  ["scheduleForObject", "(ILjava/lang/Object;J)Ljava/lang/Object;"],
  ["block", "(ILjava/lang/Object;J)V"],
  /** The addresses at which the callers of the current method go on, innermost first and at most so many. */
  ["returnAddresses", "(I)[I"],
] as const;
