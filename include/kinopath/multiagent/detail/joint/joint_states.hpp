#pragma once

// The states of several agents together, as strings of numbers. They live in a few large blocks, so that millions are
// freed at once when the budget ends.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <variant>

#include <kinopath/multiagent/detail/work_meter.hpp>
#include <kinopath/search/detail/hash_table.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class StatePool {
 public:
  explicit StatePool(WorkMeter& budget) : budget_{&budget} {}

  /// A copy that lasts as long as the pool. Half a gigabyte of them cuts the search short, as its budget would.
  [[nodiscard]] std::u32string_view keep(std::u32string_view state) {
    if (blocks_.empty() || blocks_.back().size() + state.size() > blocks_.back().capacity()) add_block(state.size());
    const std::u32string_view block = blocks_.back().append(state);
    return block.substr(block.size() - state.size());
  }

 private:
  void add_block(std::size_t least_size) {
    constexpr std::size_t first_size = 256;     // Most searches are small.
    constexpr std::size_t most_doublings = 10;  // To a megabyte.
    constexpr std::size_t most_blocks = 500;
    if (blocks_.size() == most_blocks) budget_->cut_short();
    const std::size_t size = first_size << std::min(blocks_.size() + 1, most_doublings);
    blocks_.emplace_back().reserve(std::max(least_size, size));
  }

  WorkMeter* budget_;
  std::deque<std::u32string> blocks_;
};

template <class = void>
class StateSet {
 public:
  explicit StateSet(WorkMeter& budget) : pool_{budget} {}

  /// False if it was there already.
  bool insert(std::u32string_view state) {
    const std::uint32_t next = states_.size();
    if (states_.id_of(state, std::hash<std::u32string_view>{}(state)) != next) return false;
    states_[next].key = pool_.keep(state);
    return true;
  }

 private:
  StatePool<> pool_;
  HashTable<std::u32string_view, std::monostate> states_;
};

}  // namespace kinopath::detail::mapf
