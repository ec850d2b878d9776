// What the runtime library and every Java machine agree on.
// runtime-lib/src/isaforge/runtime/Devices.java holds the same numbers for the guest.

export const NULL_HANDLE = 0;
export const STATICS_HANDLE = 1;
/** Set in the class index given to `alloc_obj` for an array of 64-bit elements. */
export const WIDE_ARRAY_BIT = 0x80000000;

/** Device registers, as addresses for `phyread` and `phywrite`. They are negative so that `imm` reaches them. */
export const Device = {
  /** Write: one byte to standard output or standard error. Read `consoleIn`: one byte, or -1 at the end. */
  consoleOut: -4,
  consoleError: -8,
  consoleIn: -12,
  /** Write: ends the run with this status. */
  exit: -16,
  /** Read: the bytes that `consoleIn` can give without waiting. */
  consoleAvailable: -20,
  /** Write: the handle of a request for a `FileOperation`. */
  fileRequest: -24,

  /** Read: the last hardware exception. Its `Fault` kind, the address after its cause, and two details. */
  faultKind: -32,
  faultReturnAddress: -36,
  faultValue: -40,
  faultLimit: -44,
  /**
   * Write 1: stack and heap end at their configured size. Write 0: a reserve beyond it is open, in which
   * exceptions are built and unwound. It starts at 1 and every hardware exception clears it.
   */
  guard: -48,

  /** Read: the heap's size in bytes, and how many of them are free. */
  heapSize: -320,
  heapFree: -324,
  /** Write: runs the garbage collector. */
  collect: -328,
  /** Write a handle: from now on, the first word of that object is a weak or a soft reference. */
  weakReference: -332,
  softReference: -336,

  /** Read a high word first: that latches the low word. */
  nanoTimeHigh: -64,
  nanoTimeLow: -68,
  wallMillisHigh: -72,
  wallMillisLow: -76,

  /** Read: the next UTF-16 unit of the text last selected, or -1 at its end. */
  text: -96,
  /** Read: the number of program arguments. Write: selects the text of one of them. */
  argument: -100,
  /** Write: a code address. Read: its source frames (0 in hidden code), or -1 without debug data. */
  symbolAddress: -104,
  /** Write: one of those frames, innermost first. Read: its source line, or -1. */
  symbolFrame: -108,
  /** Write: selects a text of that frame: 0 class (with dots), 1 method, 2 file (empty if unknown). */
  symbolPart: -112,
  /** Write: the UTF-16 units of a lookup that failed, and then a negative number for its kind. */
  missed: -116,
} as const;

export const FileOperation = {
  open: 0,
  close: 1,
  read: 2,
  write: 3,
  seek: 4,
  size: 5,
  resize: 6,
  status: 7,
  list: 8,
  realName: 9,
  makeFolder: 10,
  remove: 11,
  rename: 12,
  setModified: 13,
} as const;

export const Fault = {
  nullHandle: 1,
  /** Value: the index. Limit: the length. */
  indexOutOfBounds: 2,
  divisionByZero: 3,
  /** Value: the size. */
  negativeSize: 4,
  stackOverflow: 5,
  outOfMemory: 6,
  monitorNotOwned: 7,
  interfaceNotImplemented: 8,
  /** Only the bytecode machine raises these two. Value: the object's class index. Limit: the class of the cast. */
  classCast: 9,
  arrayStore: 10,
} as const;

/** The number of the thread that the machine starts with. Later threads count up from it. */
export const FIRST_THREAD = 1;

/** Port 0 of `inv_scheduler`. Port 1 takes a handle and port 2 a number. Scheduler.java holds the same codes. */
export const SchedulerOperation = {
  /** Calls of these two nest. */
  disablePreemption: 0,
  enablePreemption: 1,
  currentNumber: 2,
  /** The handle by which the other operations name the current thread. The first has none until `attach`. */
  currentObject: 3,
  attach: 4,
  /** Starts a thread at the boot address, with at least so many words of stack. Gives its number, or 0 at the limit. */
  start: 5,
  /** Gives a `ThreadState`. */
  state: 6,
  /** Cuts short the thread's `sleep`, `park` or `wait`. */
  interrupt: 7,
  unpark: 8,
  holdsMonitor: 9,
  notify: 10,
  notifyAll: 11,
  /** Whether a notification ended the current thread's last `wait`. */
  wasNotified: 12,
  endInitialization: 13,
} as const;

/** Port 0 of `binv_scheduler`. Times are in nanoseconds, with 0 for no limit. */
export const BlockingOperation = {
  yield: 0,
  end: 1,
  sleep: 2,
  /** The handle only serves the report of a deadlock. */
  park: 3,
  wait: 4,
  /** Waits for `endInitialization` of the same handle. The number names the thread that is initialising the class. */
  awaitInitialization: 5,
} as const;

export const ThreadState = { none: 0, runnable: 1, blocked: 2, waiting: 3, timedWaiting: 4 } as const;
