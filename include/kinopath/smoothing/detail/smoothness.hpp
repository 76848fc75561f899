#pragma once

// CHOMP's smoothness functional (Zucker, Ratliff and others, 2013): half the integral, over a time from 0 to 1, of the
// squared derivative of some order. A trajectory has a column for each waypoint, and rests before its first and after
// its last. The Hessian by the inner columns is the metric A. It is banded, so it is kept as its Cholesky factor
// A = L L', never inverted, and solved in linear time.

#include <algorithm>
#include <cmath>
#include <utility>

#include <Eigen/Core>

namespace kinopath::detail {

template <class = void>
class Smoothness {
 public:
  using Index = Eigen::Index;

  Smoothness(Index columns, int order)
      : order_{order},
        scale_{std::pow(static_cast<double>(columns - 1), 2 * order - 1)},
        stencil_(order + 1),
        factor_(order + 1, columns - 2) {
    find_stencil();
    factorise();
  }

  /// Adds `weight` times its gradient, by every column, to `gradient`.
  double cost(const Eigen::MatrixXd& points, double weight, Eigen::MatrixXd& gradient) const {
    const auto column = [&](Index i) { return std::clamp<Index>(i, 0, points.cols() - 1); };
    Eigen::VectorXd difference(points.rows());
    double sum = 0;
    for (Index first = 1 - order_; first + 1 < points.cols(); ++first) {
      std::fill_n(difference.data(), difference.size(), 0.0);
      for (Index k = 0; k <= order_; ++k) {
        for (Index row = 0; row < points.rows(); ++row) difference[row] += stencil_[k] * points(row, column(first + k));
      }
      for (Index k = 0; k <= order_; ++k) {
        const double share = weight * scale_ * stencil_[k];
        for (Index row = 0; row < points.rows(); ++row) gradient(row, column(first + k)) += share * difference[row];
      }
      sum += difference.squaredNorm();
    }
    return weight * scale_ * sum / 2;
  }

  /// The inverse of the metric, applied to the inner columns. The ends become 0.
  [[nodiscard]] Eigen::MatrixXd solve(Eigen::MatrixXd columns) const {
    for (Index i = 0; i < factor_.cols(); ++i) {  // Forward substitution.
      for (Index d = 1; d <= std::min(i, order_); ++d) subtract_column(columns, i + 1, factor_(d, i), i + 1 - d);
      divide_column(columns, i + 1, factor_(0, i));
    }
    return correlated(std::move(columns));
  }

  /// The back substitution alone. It turns white noise into the Gaussian whose precision is the metric.
  [[nodiscard]] Eigen::MatrixXd correlated(Eigen::MatrixXd columns) const {
    for (Index i = factor_.cols(); i-- > 0;) {
      divide_column(columns, i + 1, factor_(0, i));
      for (Index d = 1; d <= std::min(i, order_); ++d) subtract_column(columns, i + 1 - d, factor_(d, i), i + 1);
    }
    for (Index row = 0; row < columns.rows(); ++row) columns(row, 0) = columns(row, columns.cols() - 1) = 0;
    return columns;
  }

 private:
  static void subtract_column(Eigen::MatrixXd& matrix, Index from, double times, Index column) {
    for (Index row = 0; row < matrix.rows(); ++row) matrix(row, from) -= times * matrix(row, column);
  }

  static void divide_column(Eigen::MatrixXd& matrix, Index column, double divisor) {
    for (Index row = 0; row < matrix.rows(); ++row) matrix(row, column) /= divisor;
  }

  /// The finite difference: binomial coefficients with alternating signs.
  void find_stencil() {
    stencil_[0] = 1;
    for (Index k = 1; k <= order_; ++k)
      stencil_[k] = -stencil_[k - 1] * static_cast<double>(order_ + 1 - k) / static_cast<double>(k);
  }

  /// The entry of the metric that is `d` from the diagonal, in any row.
  [[nodiscard]] double metric_entry(Index d) const {
    double sum = 0;
    for (Index k = d; k <= order_; ++k) sum += stencil_[k - d] * stencil_[k];
    return scale_ * sum;
  }

  void factorise() {
    std::fill_n(factor_.data(), factor_.size(), 0.0);
    for (Index i = 0; i < factor_.cols(); ++i) {
      const Index band = std::min(i, order_);
      for (Index d = band; d >= 0; --d) {
        double rest = metric_entry(d);
        for (Index far = d + 1; far <= band; ++far) rest -= factor_(far, i) * factor_(far - d, i - d);
        factor_(d, i) = d == 0 ? std::sqrt(rest) : rest / factor_(0, i - d);
      }
    }
  }

  Index order_;
  double scale_;  // From sums of differences to an integral of derivatives.
  Eigen::VectorXd stencil_;
  Eigen::MatrixXd factor_;  // Entry (d, i) is that of row i of L which is d left of the diagonal.
};

}  // namespace kinopath::detail
