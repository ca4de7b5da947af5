// What the binding hands to the interpreter. `lowering.py` writes the instructions.
#pragma once

#include <cstdint>

namespace gpurel {

using Index = std::int64_t;

// The order is that of `OPERATIONS` in operations.py, and then those that lowering adds.
enum class Op : Index {
  constant,
  input,
  exponential,
  integers,
  absolute,
  sqrt,
  floor,
  exp,
  expm1,
  log,
  log1p,
  add,
  subtract,
  multiply,
  divide,
  power,
  minimum,
  maximum,
  less,
  less_equal,
  equal,
  where,
  sum,
  dot,
  min,
  max,
  cumsum,
  cumprod,
  spacings,
  slice,
  concatenate,
  take,
  sort,
  sort_by,
  rank,
  spline,
  polynomial,
  pick,
  loop,
  iterate,
  copy,
  output,
  pass,
  segment,
};

// Where a value is. The last two exist only within a pass, and keep just the run in hand.
enum class Kind : Index {
  rows,       // of the tile
  constants,  // one number for each position
  run,        // rows that a later segment reads
  local,      // rows that only this segment reads, so machine code need not write them
};

struct Operand {
  Index start, size;
  Kind kind;
};

// A pass, a segment or a loop is followed by its body, whose length is the first parameter. The
// next two of a segment say whether it has any state, and whether its steps can be fused.
struct Instruction {
  Op op;
  Operand out, a, b, c;
  Index state;  // in a pass, the row that it carries along or draws into; -1 if there is none
  Index params[4];
};

// Machine code that takes `columns` vectors of each row at a time.
struct Loop {
  void* code;
  int columns;
};

// The code of a segment, or of a sort of indices. `careful` is right for all values. `quick`, if
// there is one, returns a vector of zeros if it was right too.
struct Routine {
  Loop quick, careful;
};

// Element (value, replicate) lies at data[value * value_stride + replicate * replicate_stride].
struct Matrix {
  void* data;
  Index value_stride, replicate_stride;
};

struct Job {
  const Instruction* instructions;
  Index setup, length;      // the first `setup` instructions run once, the others for every tile
  const Routine* routines;  // for each instruction, or null to interpret them all
  const void* constants;
  void* scratch;  // aligned to 64 bytes
  std::uint64_t seed, first;
  Index count;
  Matrix in, out;
};

// Counts of the values in one row: below `low`, from `high` on, and in equal cells between them.
struct Window {
  double low, high, scale;
  Index *outside, *counts;
  double *minima, *maxima;
};

// The entry points of one instruction set, indexed by [is float32].
struct Kernels {
  int vector_bytes;
  void (*run_wide[2])(const Job&);
  void (*run_narrow[2])(const Job&);
  void (*tally[2])(const void* values, Index count, const Window&);
};

constexpr int kWideVectors = 4;  // vectors in a row of a wide tile; a narrow one has 1
constexpr int kPadding = 1024;   // bytes after the constants, which a vector load may reach into
constexpr int kMostCarried = 8;  // states in a segment that has machine code
constexpr Index kRun = 64;       // positions that a pass takes through all its segments at a time

}  // namespace gpurel
