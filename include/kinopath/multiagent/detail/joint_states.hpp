#pragma once

// The states of several agents together, as strings of numbers. They live in a few large blocks, so that millions are
// freed at once when the budget ends.

#include <algorithm>
#include <cstddef>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <variant>

#include <kinopath/multiagent/detail/job.hpp>

namespace kinopath::detail::mapf {

class StatePool {
 public:
  /// A copy that lasts as long as the pool. Half a gigabyte of them ends the search, as its budget would.
  [[nodiscard]] std::u32string_view keep(std::u32string_view state) {
    constexpr std::size_t most_blocks = 500;
    if (blocks_.empty() || blocks_.back().size() + state.size() > blocks_.back().capacity()) {
      if (blocks_.size() == most_blocks) throw BudgetSpent{};
      blocks_.emplace_back().reserve(
          std::max(state.size(), std::size_t{256} << std::min<std::size_t>(blocks_.size(), 10)));
    }
    const std::u32string_view block = blocks_.back().append(state);
    return block.substr(block.size() - state.size());
  }

 private:
  std::deque<std::u32string> blocks_;
};

class StateSet {
 public:
  /// False if it was there already.
  bool insert(std::u32string_view state) {
    const std::uint32_t next = states_.size();
    if (states_.id_of(state, std::hash<std::u32string_view>{}(state)) != next) return false;
    states_[next].key = pool_.keep(state);
    return true;
  }

 private:
  StatePool pool_;
  HashTable<std::u32string_view, std::monostate> states_;
};

}  // namespace kinopath::detail::mapf
