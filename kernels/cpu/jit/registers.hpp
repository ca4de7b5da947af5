// Gives the values of a listing their registers, and writes the loop.
#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "listing.hpp"

namespace gpurel::jit {

// Carried values keep a register throughout, and so do the most used invariants. When the others
// run out, the value whose next use is furthest goes home (Belady 1966).
class Allocation {
 public:
  Allocation(const Listing& listing, Assembler& assembler, int invariants, bool has_stack)
      : listing_(listing),
        out_(assembler),
        lives_(listing.values.size()),
        holders_(assembler.target().vector_bytes == 64 ? 32 : 16, kNone),
        pool_(int(holders_.size())),
        stack_left_(has_stack ? Assembler::kStackBytes : 0) {
    for (Id id = 0; id < Id(lives_.size()); ++id)
      lives_[id].home = listing.values[id].home, lives_[id].is_home = listing.values[id].is_home;
    for (const Carried& each : listing.carried)
      lives_[each.after].uses.push_back(int(listing.lines.size()));
    for (int k = int(listing.lines.size()) - 1; k >= 0; --k)
      for (const Id id : operands(listing.lines[k]))
        if (id != kNone) lives_[id].uses.push_back(k);
    start_carried();
    load_invariants(invariants);
  }

  int spills() const { return spills_; }
  int spare_registers() const { return pool_ - most_used_; }

  void write_turn() {
    for (const Line& line : listing_.lines) write(line), ++now_;
    for (const Carried& each : listing_.carried) move(lives_[each.before].reg, source(each.after));
  }

  // Stores the states, and leaves the alarms that were raised in register 0.
  void write_ending() {
    out_.vector(kXor, 0, 0, 0);
    for (const Carried& each : listing_.carried) {
      const int reg = lives_[each.before].reg;
      if (each.alarm == kNone) {
        out_.vector(kStore, reg, 0, home(each.before));
      } else {
        out_.vector(kAnd, reg, reg, home(each.alarm));
        out_.vector(kOr, 0, 0, reg);
      }
    }
  }

 private:
  struct Life {
    std::vector<int> uses;  // the lines still to come, last first
    int reg = -1;
    Address home;
    bool is_home = false;
    Id replaces = kNone;  // the carried value whose register it should end in
  };

  static std::array<Id, 3> operands(const Line& line) { return {line.a, line.b, line.c}; }
  const Address& home(Id id) const { return lives_[id].home; }
  Source source(Id id) const { return lives_[id].reg >= 0 ? Source(lives_[id].reg) : home(id); }
  bool ends_now(Id id) const { return lives_[id].uses.empty() || lives_[id].uses.front() == now_; }
  bool is_in_memory(Id id) const { return lives_[id].reg < 0; }

  void move(int reg, const Source& from) {
    if (from.reg != reg) out_.vector(kLoad, reg, 0, from);
  }

  int reserve(Id id) {
    if (pool_ <= kLeastFree) throw Unfit{};
    return lives_[id].reg = --pool_;
  }

  void start_carried() {
    for (const Carried& each : listing_.carried) {
      const int reg = reserve(each.before);
      each.alarm == kNone ? move(reg, home(each.before)) : out_.vector(kXor, reg, reg, reg);
      if (lives_[each.after].replaces == kNone) lives_[each.after].replaces = each.before;
    }
  }

  void load_invariants(int most) {
    std::vector<Id> ids;
    for (Id id = 0; most && id < Id(lives_.size()); ++id)
      if (listing_.values[id].is_invariant() && is_in_memory(id) && !lives_[id].uses.empty())
        ids.push_back(id);
    std::sort(ids.begin(), ids.end(),
              [&](Id a, Id b) { return lives_[a].uses.size() > lives_[b].uses.size(); });
    for (int k = 0; k < most && k < int(ids.size()) && pool_ > kLeastFree; ++k)
      move(reserve(ids[k]), home(ids[k]));
  }

  int free_register() {
    int best = -1;
    for (int reg = 0; reg < pool_; ++reg) {
      const Id id = holders_[reg];
      if (id == kNone) return most_used_ = std::max(most_used_, reg + 1), reg;
      const int next = lives_[id].uses.back();
      if ((home(id).exists() || stack_left_) && next > now_ &&
          (best < 0 || next > lives_[holders_[best]].uses.back()))
        best = reg;
    }
    if (best < 0) throw Unfit{};
    Life& evicted = lives_[holders_[best]];
    if (!evicted.home.exists())
      evicted.home = {Base::stack, stack_left_ -= out_.target().vector_bytes};
    if (!evicted.is_home) out_.vector(kStore, best, 0, home(holders_[best])), ++spills_;
    evicted.is_home = true, evicted.reg = -1, holders_[best] = kNone;
    return best;
  }

  int in_register(Id id) {
    if (is_in_memory(id)) {
      const int reg = free_register();
      move(reg, home(id));
      holders_[reg] = id, lives_[id].reg = reg;
    }
    return lives_[id].reg;
  }

  // What will soon be read again, as by the next column, is loaded once if there is room.
  Source read(Id id) {
    const std::vector<int>& uses = lives_[id].uses;
    const bool again_soon = !ends_now(id) && uses[uses.size() - 2] <= now_ + kSoon;
    const auto can_wait = [&](Id held) {
      return held == kNone || (stack_left_ && lives_[held].uses.back() > now_ + kSoon);
    };
    const bool has_room = std::count_if(holders_.begin(), holders_.begin() + pool_, can_wait) > 1;
    return again_soon && has_room ? Source(in_register(id)) : source(id);
  }

  void release_operands(const Line& line) {
    for (const Id id : operands(line)) {
      if (id == kNone) continue;
      Life& life = lives_[id];
      life.uses.pop_back();
      const bool can_wait = listing_.values[id].is_invariant() && !life.uses.empty() &&
                            life.uses.back() > now_ + kSoon;
      if ((life.uses.empty() || can_wait) && life.reg >= 0 && life.reg < pool_)
        holders_[std::exchange(life.reg, -1)] = kNone;
    }
  }

  // That of the value which the result replaces, if the turn has done with it.
  int inherited_register(const Line& line) const {
    const Id old = lives_[line.result].replaces;
    return old != kNone && ends_now(old) ? lives_[old].reg : -1;
  }

  int define(Id result, int reg) {
    if (reg < pool_ && !lives_[result].uses.empty()) holders_[reg] = result;
    return lives_[result].reg = reg;
  }

  int result_register(const Line& line) {
    const int inherited = inherited_register(line);
    release_operands(line);
    return define(line.result, inherited >= 0 ? inherited : free_register());
  }

  void write(const Line& line) {
    if (line.form == Form::fused || line.form == Form::permute) return write_in_place(line);
    if (line.form == Form::store) {
      if (!lives_[line.a].is_home) out_.vector(kStore, in_register(line.a), 0, home(line.a));
      lives_[line.a].is_home = true;
      return release_operands(line);
    }
    if (line.form == Form::shift) {
      const int from = in_register(line.a);
      return out_.vector(line.opcode, line.opcode.extension, result_register(line), from,
                         line.immediate);
    }
    const bool is_unary = line.form == Form::unary;
    const bool swaps = is_unary || (line.form == Form::commutative && is_in_memory(line.a));
    const int first = is_unary ? 0 : in_register(swaps ? line.b : line.a);
    const int immediate = line.c == kNone ? line.immediate : in_register(line.c) << 4;
    const Source last = read(swaps ? line.a : line.b);
    if (line.form != Form::compare)
      return out_.vector(line.opcode, result_register(line), first, last, immediate, line.mask);
    release_operands(line);
    out_.vector(line.opcode, line.mask, first, last, immediate);
  }

  bool can_overwrite(const Line& line, Id id) const {
    const int reg = lives_[id].reg;
    return reg >= 0 && ends_now(id) && (reg < pool_ || reg == inherited_register(line));
  }

  // Which operand the result is to overwrite: one that ends here, or else a copy.
  int overwritten(const Line& line) const {
    if (line.form == Form::permute) return 2;
    for (const int k : {2, 0, 1})
      if (lives_[operands(line)[k]].reg >= pool_ && can_overwrite(line, operands(line)[k]))
        return k;
    for (const int k : {2, 0, 1})
      if (can_overwrite(line, operands(line)[k])) return k;
    return is_in_memory(line.a) ? 0 : is_in_memory(line.b) ? 1 : 2;
  }

  void write_in_place(const Line& line) {
    const int tied = overwritten(line);
    const Id target = operands(line)[tied];
    Id second = tied == 0 ? line.b : line.a, third = tied == 2 ? line.b : line.c;
    const bool swaps = line.form == Form::fused && is_in_memory(second) && !is_in_memory(third);
    if (swaps) std::swap(second, third);
    const int middle = in_register(second);
    const Source last = read(third);
    const Source first = read(target);
    const int reg = can_overwrite(line, target) ? first.reg : free_register();
    move(reg, first);
    release_operands(line);
    Opcode opcode = line.opcode;
    if (line.form == Form::fused)
      opcode.of_4_bytes = opcode.of_8_bytes += tied == 2 ? 0x20 : swaps ? 0 : 0x10;
    out_.vector(opcode, define(line.result, reg), middle, last);
  }

  static constexpr int kLeastFree = 3;  // registers, which one instruction may need
  static constexpr int kSoon = 8;       // lines
  const Listing& listing_;
  Assembler& out_;
  std::vector<Life> lives_;
  std::vector<Id> holders_;  // of each register
  int pool_;                 // the registers from this one on are reserved
  Index stack_left_;         // bytes
  int now_ = 0, most_used_ = 0, spills_ = 0;
};

}  // namespace gpurel::jit
