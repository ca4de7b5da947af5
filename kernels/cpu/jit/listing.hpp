// The vector instructions of one turn of a loop, on values that have no registers yet.
#pragma once

#include <cstdint>
#include <vector>

#include "assembler.hpp"

namespace gpurel::jit {

using Id = int;
constexpr Id kNone = -1;

struct Value {
  Address home;            // where it can be read or put away, if anywhere
  bool is_home = false;    // whether it lies there before the turn starts
  bool is_scalar = false;  // one number, which only a broadcast may read
  bool is_state = false;   // the turn leaves another value there

  bool is_invariant() const { return is_home && !is_scalar && !is_state && !home.moves(); }
};

// How an instruction places its operands.
enum class Form {
  unary,        // result = f(a)
  binary,       // result = f(a, b)
  commutative,  // the same, in either order
  shift,        // result = f(a), with a in a register
  fused,        // result = a b + c, in the register of one of them
  permute,      // result = f(a, b, c), in the register of c
  compare,      // a mask register = f(a, b)
  blend,        // result = b where c, or the mask register, is set, and otherwise a
  store,        // a goes to its home
};

struct Line {
  Form form;
  Opcode opcode;
  Id result, a, b = kNone, c = kNone;
  int immediate = -1, mask = 0;
};

// A value that each turn hands to the next. It starts at its home and ends there, or else, if it
// gathers signs of failure, it starts at 0 and its `alarm` bits are returned.
struct Carried {
  Id before, after, alarm = kNone;
};

// How a loop is to be written.
struct Shape {
  int columns;
  bool quick;    // it takes the short forms of functions, and watches for values that do not suit
  bool crowded;  // its states stay in memory, and its other values may go to the stack
};

struct Listing {
  std::vector<Value> values;
  std::vector<Line> lines;
  std::vector<Carried> carried;

  Id add(const Value& value = {}) {
    values.push_back(value);
    return Id(values.size()) - 1;
  }
};

}  // namespace gpurel::jit
