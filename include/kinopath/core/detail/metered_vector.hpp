#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <kinopath/core/budget.hpp>

namespace kinopath::detail {

/// `count` copies of a value, or fewer if the meter is spent. The first touch of a large map's memory takes many
/// milliseconds.
template <class Value>
[[nodiscard]] std::vector<Value> metered_vector(std::size_t count, const Value& value, BudgetMeter& meter) {
  constexpr std::size_t between_polls = 65'536;  // Values. They take well under a millisecond.
  std::vector<Value> values;
  values.reserve(count);
  while (values.size() < count && !meter.is_spent())
    values.resize(std::min(count, values.size() + between_polls), value);
  return values;
}

}  // namespace kinopath::detail
