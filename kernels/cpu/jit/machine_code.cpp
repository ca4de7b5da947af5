// Compiled for no particular instruction set: it writes code for either, and runs none.
#include "machine_code.hpp"

#include <algorithm>

#if defined(__x86_64__) && (defined(__linux__) || defined(__APPLE__) || defined(__FreeBSD__))
#define GPUREL_GENERATES
#include <sys/mman.h>

#include "networks.hpp"
#include "registers.hpp"
#include "segments.hpp"
#endif

namespace gpurel {

Index MachineCode::count() const {
  return std::count_if(routines_.begin(), routines_.end(),
                       [](const Routine& r) { return r.careful.code; });
}

#ifdef GPUREL_GENERATES
namespace jit {
namespace {

Listing listing_of(const Instruction* segment, Assembler& assembler, const Shape& shape) {
  const bool doubles = assembler.target().item_bytes == 8;
  const auto write = assembler.target().vector_bytes == 64
                         ? (doubles ? SegmentWriter<Symbol<double, true>>::listing
                                    : SegmentWriter<Symbol<float, true>>::listing)
                         : (doubles ? SegmentWriter<Symbol<double, false>>::listing
                                    : SegmentWriter<Symbol<float, false>>::listing);
  return write(segment, assembler, shape);
}

// Where a routine starts, and how many columns it takes at a time.
struct Entry {
  Index start = 0;
  int columns = 0;
};

// A first attempt shows how many registers are left for invariants.
int spare_registers(const Listing& listing, Assembler& assembler, bool crowded) {
  const Index start = assembler.here();
  Allocation trial(listing, assembler, 0, crowded);
  trial.write_turn();
  assembler.forget_from(start);
  return trial.spare_registers();
}

Index write_routine(const Listing& listing, Assembler& assembler, bool loops, const Shape& shape) {
  const int invariants = loops ? spare_registers(listing, assembler, shape.crowded) : 0;
  const Index entry = assembler.begin_routine();
  if (shape.crowded) assembler.open_stack();
  Allocation allocation(listing, assembler, invariants, shape.crowded);
  const Index top = assembler.here();
  allocation.write_turn();
  if (allocation.spills() && shape.columns > 1 && !shape.crowded) throw Unfit{};
  if (loops) assembler.repeat_from(top);
  allocation.write_ending();
  if (shape.crowded) assembler.close_stack();
  assembler.end_routine();
  return entry;
}

bool has_alarms(const Listing& listing) {
  return std::any_of(listing.carried.begin(), listing.carried.end(),
                     [](const Carried& each) { return each.alarm != kNone; });
}

bool has_long_formula(const Instruction* segment) {
  return std::any_of(segment + 1, segment + 1 + segment->params[0],
                     [](const Instruction& now) { return is_long(now.op); });
}

// As many columns at a time as the registers hold. But on AVX2 a long formula needs all four to
// hide its latency, and gains more by that than it loses by going through memory.
std::vector<Shape> shapes_to_try(const Instruction* segment, const Target& target, bool quick) {
  std::vector<Shape> shapes;
  for (int columns = target.columns; columns; columns /= 2)
    shapes.push_back({columns, quick, false});
  if (target.vector_bytes == 32 && target.columns > 1 && has_long_formula(segment))
    shapes.insert(shapes.begin() + 1, {target.columns, quick, true});
  return shapes;
}

// Quick code is kept only if it can fail.
Entry write_segment(const Instruction* segment, Assembler& assembler, bool quick) {
  const Index start = assembler.here();
  for (const Shape& shape : shapes_to_try(segment, assembler.target(), quick)) {
    try {
      const Listing listing = listing_of(segment, assembler, shape);
      if (quick && !has_alarms(listing)) break;
      return {write_routine(listing, assembler, segment->out.size > 1, shape), shape.columns};
    } catch (const Unfit&) {
      assembler.forget_from(start);
    }
  }
  return {};
}

// The quick code of an instruction, and its careful code.
std::pair<Entry, Entry> write(const Instruction* now, Assembler& assembler) {
  const Target& target = assembler.target();
  if (now->op == Op::segment && now->params[2])
    return {write_segment(now, assembler, true), write_segment(now, assembler, false)};
  const bool sorts = now->op == Op::integers && now->params[2] && target.columns > 1;
  if (!sorts || now->out.size > NetworkWriter::kMostRows) return {};
  const Index row_bytes = target.columns * target.vector_bytes / target.item_bytes * 2;
  const Listing network = NetworkWriter::listing(int(now->out.size), row_bytes);
  return {{}, {write_routine(network, assembler, false, {1, false, false}), 1}};
}

}  // namespace
}  // namespace jit

std::unique_ptr<MachineCode> MachineCode::generate(const Instruction* program, Index length,
                                                   const Target& target) {
  if (target.vector_bytes < 32) return nullptr;
  jit::Assembler assembler(target);
  std::vector<std::pair<jit::Entry, jit::Entry>> entries(length);
  for (Index k = 0; k < length; ++k) entries[k] = jit::write(program + k, assembler);

  // The memory is never writable and executable at once.
  const std::vector<std::uint8_t>& bytes = assembler.bytes();
  auto code = std::make_unique<MachineCode>();
  void* memory = mmap(nullptr, bytes.size(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  if (memory == MAP_FAILED) return nullptr;
  code->memory_ = memory, code->size_ = bytes.size();
  std::copy(bytes.begin(), bytes.end(), static_cast<std::uint8_t*>(memory));
  if (mprotect(memory, bytes.size(), PROT_READ | PROT_EXEC)) return nullptr;

  const auto placed = [memory](const jit::Entry& entry) {
    return Loop{entry.columns ? static_cast<char*>(memory) + entry.start : nullptr, entry.columns};
  };
  for (const auto& [quick, careful] : entries)
    code->routines_.push_back({placed(quick), placed(careful)});
  return code;
}

MachineCode::~MachineCode() {
  if (memory_) munmap(memory_, size_);
}
#else
std::unique_ptr<MachineCode> MachineCode::generate(const Instruction*, Index, const Target&) {
  return nullptr;
}
MachineCode::~MachineCode() = default;
#endif

}  // namespace gpurel
