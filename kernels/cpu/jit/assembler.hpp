// Encodes x86-64 vector instructions: with a VEX prefix for AVX2, and an EVEX one for AVX-512.
#pragma once

#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <vector>

#include "machine_code.hpp"

namespace gpurel::jit {

// A segment that cannot be compiled stays with the interpreter.
struct Unfit {};

// The first five are arguments of a routine, numbered as their registers are. The fourth
// argument, in rcx, is the count of positions.
enum class Base {
  tile = 7,       // rdi: row 0
  position = 6,   // rsi: the row of the position in hand
  constant = 2,   // rdx: the number of that position
  run = 8,        // r8: the row of its place in the run
  constants = 9,  // r9: number 0
  stack = 10,     // r10: room for values that have no rows
  pool = 5,       // the formulas' own constants, which lie before the code
  nowhere = -1,
};

struct Address {
  Base base = Base::nowhere;
  Index offset = 0;

  bool exists() const { return base != Base::nowhere; }
  bool moves() const {
    return base == Base::position || base == Base::constant || base == Base::run;
  }
};

// The operand that may be in memory.
struct Source {
  int reg;
  Address address;

  Source(int number) : reg(number) {}
  Source(const Address& place) : reg(-1), address(place) {}
};

struct Opcode {
  enum Lanes {
    floats,     // the prefix says whether they are doubles
    by_w,       // the W bit says so
    by_opcode,  // the opcode says so, and W only under EVEX
  };
  int map;  // 1, 2 and 3 for 0F, 0F38 and 0F3A
  Lanes lanes;
  int of_8_bytes, of_4_bytes = of_8_bytes;
  int extension = 0;  // of a shift
};

constexpr Opcode kLoad{1, Opcode::floats, 0x28}, kStore{1, Opcode::floats, 0x29};
constexpr Opcode kAnd{1, Opcode::floats, 0x54}, kOr{1, Opcode::floats, 0x56};
constexpr Opcode kXor{1, Opcode::floats, 0x57}, kSqrt{1, Opcode::floats, 0x51};
constexpr Opcode kAdd{1, Opcode::floats, 0x58}, kSubtract{1, Opcode::floats, 0x5C};
constexpr Opcode kMultiply{1, Opcode::floats, 0x59}, kDivide{1, Opcode::floats, 0x5E};
constexpr Opcode kMin{1, Opcode::floats, 0x5D}, kMax{1, Opcode::floats, 0x5F};
constexpr Opcode kCompare{1, Opcode::floats, 0xC2};
constexpr Opcode kAddWhole{1, Opcode::by_opcode, 0xD4, 0xFE};
constexpr Opcode kSubtractWhole{1, Opcode::by_opcode, 0xFB, 0xFA};
constexpr Opcode kShiftRight{1, Opcode::by_opcode, 0x73, 0x72, 2};
constexpr Opcode kShiftLeft{1, Opcode::by_opcode, 0x73, 0x72, 6};
constexpr Opcode kMinShort{1, Opcode::by_opcode, 0xEA}, kMaxShort{1, Opcode::by_opcode, 0xEE};
constexpr Opcode kBroadcast{2, Opcode::by_opcode, 0x19, 0x18};
constexpr Opcode kBlendByVector{3, Opcode::by_opcode, 0x4B, 0x4A};  // AVX2 alone
// The rest are AVX-512's.
constexpr Opcode kBlendByMask{2, Opcode::by_w, 0x65}, kScale{2, Opcode::by_w, 0x2C};
constexpr Opcode kExponent{2, Opcode::by_w, 0x42}, kFraction{3, Opcode::by_w, 0x26};
constexpr Opcode kPermuteOne{2, Opcode::by_w, 0x16}, kPermuteTwo{2, Opcode::by_w, 0x7F};

// vfmadd132 and its kin. Orders 213 and 231 lie 0x10 and 0x20 further on.
constexpr Opcode fused(bool negates_product, bool negates_addend) {
  return {2, Opcode::by_w, 0x98 + 4 * negates_product + 2 * negates_addend};
}

class Assembler {
 public:
  explicit Assembler(const Target& target) : target_(target), bytes_(kPoolBytes) {}

  const Target& target() const { return target_; }
  const std::vector<std::uint8_t>& bytes() const { return bytes_; }
  Index here() const { return Index(bytes_.size()); }
  void forget_from(Index start) { bytes_.resize(start); }

  // The place of a constant vector, which all routines share.
  Address pooled(const void* vector) {
    const int size = target_.vector_bytes;
    Index offset = 0;
    while (offset < pool_end_ && std::memcmp(&bytes_[offset], vector, size)) offset += size;
    if (offset == pool_end_) {
      if (pool_end_ == kPoolBytes) throw Unfit{};
      std::memcpy(&bytes_[offset], vector, size);
      pool_end_ += size;
    }
    return {Base::pool, offset};
  }

  // The operands are in Intel's order. An instruction that has no `second` takes 0.
  void vector(const Opcode& op, int first, int second, const Source& last, int immediate = -1,
              int mask = 0) {
    const bool doubles = target_.item_bytes == 8;
    const int prefix = op.lanes != Opcode::floats || doubles;
    const int rm = last.reg >= 0 ? last.reg : int(last.address.base);
    const int extensions = (~first >> 3 & 1) << 7 | (~rm >> 4 & 1) << 6 | (~rm >> 3 & 1) << 5;
    const int tail = (~second & 15) << 3 | 4 | prefix;
    if (target_.vector_bytes == 64)
      put({0x62, extensions | (~first & 16) | op.map, doubles << 7 | tail,
           0x40 | (~second & 16) >> 1 | mask});
    else
      put({0xC4, extensions | op.map, (doubles && op.lanes == Opcode::by_w) << 7 | tail});
    put({doubles ? op.of_8_bytes : op.of_4_bytes});
    const int fields = (first & 7) << 3 | (rm & 7);
    if (last.reg >= 0) {
      put({0xC0 | fields});
    } else if (last.address.base == Base::pool) {  // counted from the end of the instruction
      put({fields});
      put_word(last.address.offset - (here() + 4 + (immediate >= 0)));
    } else {
      put({0x80 | fields});
      put_word(last.address.offset);
    }
    if (immediate >= 0) put({immediate});
  }

  Index begin_routine() {
    while (here() % 64) put({0xCC});  // int3
    put({0xF3, 0x0F, 0x1E, 0xFA});    // endbr64
    return here() - 4;
  }

  // Moves on to the next position, and goes back to `top` unless that was the last.
  void repeat_from(Index top) {
    const int row_bytes = target_.vector_bytes * target_.columns;
    advance(Base::position, row_bytes);
    advance(Base::run, row_bytes);
    advance(Base::constant, target_.item_bytes);
    put({0x48, 0xFF, 0xC9, 0x0F, 0x85});  // dec rcx; jnz
    put_word(top - (here() + 4));
  }

  void end_routine() { put({0xC3}); }

  // Between these two, `Base::stack` has `kStackBytes`: less than a page, so it needs no probe.
  static constexpr Index kStackBytes = 2048;
  void open_stack() {
    put({0x49, 0x89, 0xE3, 0x48, 0x81, 0xEC});  // mov r11, rsp; sub rsp
    put_word(kStackBytes);
    put({0x48, 0x83, 0xE4, 0xC0, 0x49, 0x89, 0xE2});  // and rsp, -64; mov r10, rsp
  }
  void close_stack() { put({0x4C, 0x89, 0xDC}); }  // mov rsp, r11

 private:
  static constexpr Index kPoolBytes = 8192;

  void advance(Base base, int step) {
    put({0x48 | int(base) >> 3, 0x81, 0xC0 | (int(base) & 7)});  // add
    put_word(step);
  }

  void put(std::initializer_list<int> values) {
    for (const int value : values) bytes_.push_back(std::uint8_t(value));
  }

  void put_word(Index word) {
    if (word != std::int32_t(word)) throw Unfit{};  // the tile is over 2 GB
    put({int(word), int(word >> 8), int(word >> 16), int(word >> 24)});
  }

  Target target_;
  std::vector<std::uint8_t> bytes_;
  Index pool_end_ = 0;
};

}  // namespace gpurel::jit
