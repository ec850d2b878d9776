// A stack machine counts the Collatz steps of all numbers up to SIZE: an indirect jump for each of its instructions.
#include "runtime.h"

#ifndef SIZE
#define SIZE 15
#endif

enum { PUSH, LOAD, STORE, ADD, MULTIPLY, AND, HALVE, JUMP, JUMP_IF, HALT };
enum { START, VALUE, STEPS, VARIABLES };
enum { NEXT_START = 0, NEXT_STEP = 4, STEP = 22, ODD = 43 };

static const int8_t program[] = {
    [NEXT_START] = LOAD, START, STORE, VALUE,
    [NEXT_STEP] = LOAD, VALUE, HALVE, JUMP_IF, STEP,
    LOAD, START, PUSH, -1, ADD, STORE, START, LOAD, START, JUMP_IF, NEXT_START, HALT,
    [STEP] = LOAD, STEPS, PUSH, 1, ADD, STORE, STEPS,
    LOAD, VALUE, PUSH, 1, AND, JUMP_IF, ODD,
    LOAD, VALUE, HALVE, STORE, VALUE, JUMP, NEXT_STEP,
    [ODD] = LOAD, VALUE, PUSH, 3, MULTIPLY, PUSH, 1, ADD, STORE, VALUE, JUMP, NEXT_STEP,
};

static void interpret(uint32_t *variables) {
  uint32_t stack[8], *top = stack;
  for (const int8_t *next = program;;) {
    switch (*next++) {
      case PUSH: *++top = *next++; break;
      case LOAD: *++top = variables[*next++]; break;
      case STORE: variables[*next++] = *top--; break;
      case ADD: top--; top[0] += top[1]; break;
      case MULTIPLY: top--; top[0] *= top[1]; break;
      case AND: top--; top[0] &= top[1]; break;
      case HALVE: *top >>= 1; break;
      case JUMP: next = program + *next; break;
      case JUMP_IF: next = *top-- ? program + *next : next + 1; break;
      case HALT: return;
    }
  }
}

int main(void) {
  uint32_t variables[VARIABLES] = {[START] = SIZE};
  interpret(variables);
  report("steps", variables[STEPS]);
  return 0;
}
