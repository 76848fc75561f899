#pragma once

#include <algorithm>
#include <cmath>

#include <Eigen/Core>

namespace kinopath::detail {

/// Half the integral, over a time from 0 to 1, of the squared derivative of some order of a trajectory. That has a
/// column for each waypoint, and rests before its first and after its last. Its Hessian by the inner columns is CHOMP's
/// metric, which is banded, and so is solved in linear time.
class Smoothness {
 public:
  Smoothness(Eigen::Index columns, int order)
      : order_{order},
        scale_{std::pow(static_cast<double>(columns - 1), 2 * order - 1)},
        stencil_{Eigen::VectorXd::Unit(order + 1, 0)},
        factor_{Eigen::MatrixXd::Zero(order + 1, columns - 2)} {
    for (int i = 0; i < order; ++i) stencil_.tail(order) = (stencil_.tail(order) - stencil_.head(order)).eval();
    for (Eigen::Index row = 0; row < factor_.cols();
         ++row) {  // Cholesky's factor: entry (d, row) is d left of the diagonal.
      for (Eigen::Index d = std::min(row, order_); d >= 0; --d) {
        double sum = scale_ * stencil_.head(order + 1 - d).dot(stencil_.tail(order + 1 - d));
        for (Eigen::Index far = d + 1; far <= std::min(row, order_); ++far)
          sum -= factor_(far, row) * factor_(far - d, row - d);
        factor_(d, row) = d == 0 ? std::sqrt(sum) : sum / factor_(0, row - d);
      }
    }
  }

  /// Adds `weight` times its gradient, by every column, to `gradient`.
  double cost(const Eigen::MatrixXd& points, double weight, Eigen::MatrixXd& gradient) const {
    const auto column = [&](Eigen::Index i) { return std::clamp<Eigen::Index>(i, 0, points.cols() - 1); };
    Eigen::VectorXd difference{points.rows()};
    double sum = 0;
    for (Eigen::Index first = 1 - order_; first + 1 < points.cols(); ++first) {
      difference.setZero();
      for (Eigen::Index k = 0; k <= order_; ++k) difference += stencil_[k] * points.col(column(first + k));
      for (Eigen::Index k = 0; k <= order_; ++k)
        gradient.col(column(first + k)) += weight * scale_ * stencil_[k] * difference;
      sum += difference.squaredNorm();
    }
    return weight * scale_ * sum / 2;
  }

  /// The inverse of the metric, applied to the inner columns. The ends become 0.
  [[nodiscard]] Eigen::MatrixXd spread(Eigen::MatrixXd columns) const {
    for (Eigen::Index row = 0; row < factor_.cols(); ++row) {
      for (Eigen::Index d = 1; d <= std::min(row, order_); ++d)
        columns.col(row + 1) -= factor_(d, row) * columns.col(row + 1 - d);
      columns.col(row + 1) /= factor_(0, row);
    }
    return smoothed(std::move(columns));
  }

  /// Half of that. It turns white noise into the Gaussian whose precision is the metric.
  [[nodiscard]] Eigen::MatrixXd smoothed(Eigen::MatrixXd columns) const {
    for (Eigen::Index row = factor_.cols(); row-- > 0;) {
      columns.col(row + 1) /= factor_(0, row);
      for (Eigen::Index d = 1; d <= std::min(row, order_); ++d)
        columns.col(row + 1 - d) -= factor_(d, row) * columns.col(row + 1);
    }
    columns.leftCols<1>().setZero();
    columns.rightCols<1>().setZero();
    return columns;
  }

 private:
  Eigen::Index order_;
  double scale_;
  Eigen::VectorXd stencil_;
  Eigen::MatrixXd factor_;
};

}  // namespace kinopath::detail
