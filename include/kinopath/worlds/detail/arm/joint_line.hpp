#pragma once

namespace kinopath::detail {

/// A line in joint space. Each array has a value for each variable.
struct JointLine {
  const double* from;
  const double* to;
  const double* deviation = nullptr;  ///< If there is one, all states that are within it of the line are meant.
};

/// A part of a line, in shares of the whole. It is empty if `first` is past `last`.
struct LineInterval {
  double first = 0;
  double last = 1;
};

}  // namespace kinopath::detail
