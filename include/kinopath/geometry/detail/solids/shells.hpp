#pragma once

// The topology of a triangle mesh: its connected components, and which of them are closed and so have an inside.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/core/detail/disjoint_sets.hpp>
#include <kinopath/geometry/triangle_mesh.hpp>

namespace kinopath::detail {

/// The same triangles, with one vertex for each place that they use.
template <class = void>
[[nodiscard]] TriangleMesh welded(TriangleMesh mesh) {
  std::vector<bool> is_used(mesh.vertices.size());
  for (const auto& triangle : mesh.triangles) {
    for (const std::uint32_t vertex : triangle) is_used[vertex] = true;
  }
  std::vector<std::pair<std::array<double, 3>, std::uint32_t>> places;
  for (std::uint32_t i = 0; i < mesh.vertices.size(); ++i) {
    if (is_used[i]) places.push_back({{mesh.vertices[i].x(), mesh.vertices[i].y(), mesh.vertices[i].z()}, i});
  }
  std::sort(places.begin(), places.end());

  std::vector<Vector<3>> distinct;
  std::vector<std::uint32_t> new_numbers(mesh.vertices.size());
  for (const auto& [place, number] : places) {
    if (distinct.empty() || distinct.back() != mesh.vertices[number]) distinct.push_back(mesh.vertices[number]);
    new_numbers[number] = static_cast<std::uint32_t>(distinct.size() - 1);
  }
  for (auto& triangle : mesh.triangles) {
    for (std::uint32_t& vertex : triangle) vertex = new_numbers[vertex];
  }
  return {std::move(distinct), std::move(mesh.triangles)};
}

/// A component is closed if each of its edges has an even number of triangles.
template <class = void>
struct Shells {
  std::vector<std::uint32_t> seeds;  ///< A vertex of each component.
  std::vector<bool> is_enclosing;    ///< For each triangle: whether it has three corners, and its component is closed.
  bool has_inside = false;
  bool is_oriented = true;  ///< Whether each edge of a closed component is passed as often one way as the other.

  /// The mesh must be welded.
  explicit Shells(const TriangleMesh& mesh) {
    DisjointSets components{mesh.vertices.size()};
    for (const auto& [a, b, c] : mesh.triangles) {
      components.join(a, b);
      components.join(a, c);
    }
    std::vector<bool> is_open(mesh.vertices.size());
    std::vector<bool> has_flipped_triangle(mesh.vertices.size());
    const std::vector<std::pair<Edge, int>> passes = sorted_passes(mesh);
    for (std::size_t i = 0; i < passes.size();) {
      const Edge edge = passes[i].first;
      int balance = 0;
      for (; i < passes.size() && passes[i].first == edge; ++i) balance += passes[i].second;
      if (balance % 2 != 0) is_open[components.find(edge.first)] = true;
      if (balance != 0) has_flipped_triangle[components.find(edge.first)] = true;
    }
    for (std::uint32_t vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
      if (components.find(vertex) != vertex) continue;
      seeds.push_back(vertex);
      if (!is_open[vertex] && has_flipped_triangle[vertex]) is_oriented = false;
    }
    for (const auto& [a, b, c] : mesh.triangles) {
      is_enclosing.push_back(a != b && b != c && c != a && !is_open[components.find(a)]);
      if (is_enclosing.back()) has_inside = true;
    }
  }

 private:
  using Edge = std::pair<std::uint32_t, std::uint32_t>;  // The lesser vertex comes first.

  /// Each side of each triangle, with 1 if it runs from the lesser vertex, and else -1.
  [[nodiscard]] static std::vector<std::pair<Edge, int>> sorted_passes(const TriangleMesh& mesh) {
    std::vector<std::pair<Edge, int>> passes;
    for (const auto& triangle : mesh.triangles) {
      for (std::size_t i = 0; i < 3; ++i) {
        const std::uint32_t from = triangle[i];
        const std::uint32_t to = triangle[(i + 1) % 3];
        if (from < to) passes.push_back({{from, to}, 1});
        if (to < from) passes.push_back({{to, from}, -1});
      }
    }
    std::sort(passes.begin(), passes.end());
    return passes;
  }
};

}  // namespace kinopath::detail
