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
  load,
  store,
  end,
};

// Where a value is. The last three exist only within a pass.
enum class Kind : Index {
  rows,       // of the tile
  constants,  // one number for each position
  held,       // in the registers
  block,      // rows that keep just the block in hand
  run,        // rows that keep the draws of kRun positions
};

struct Operand {
  Index start, size;
  Kind kind;
};

struct Instruction {
  Op op;
  Index out, size;
  Operand a, b, c;
  Index params[4];
};

// Element (value, replicate) lies at data[value * value_stride + replicate * replicate_stride].
struct Matrix {
  void* data;
  Index value_stride, replicate_stride;
};

struct Job {
  const Instruction* instructions;
  Index setup, length;  // the first `setup` instructions run once, the others for every tile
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

constexpr int kWideVectors = 4;   // vectors in a row of a wide tile; a narrow one has 1
constexpr int kPadding = 1024;    // bytes after the constants, which a vector load may reach into
constexpr int kBlockVectors = 8;  // as many as a call passes in registers
constexpr Index kRun = 32;        // positions that a pass draws at once

}  // namespace gpurel
