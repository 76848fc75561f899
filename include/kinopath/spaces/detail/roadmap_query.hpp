#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <kinopath/search/searcher.hpp>
#include <kinopath/spaces/roadmap.hpp>

namespace kinopath::detail {

/// Searches a roadmap between two states that are not on it, each joined to some of its nodes.
template <ConfigurationSpace Space>
class RoadmapQuery {
 public:
  using State = Space::State;
  using Node = std::uint32_t;

  /// The roadmap's route from one of `entries` to one of `exits`. `is_open(from, to)` may rule an edge out.
  template <class IsOpen>
  Result<RouteIn<Roadmap<Space>>> route(const Roadmap<Space>& roadmap, const State& start,
                                        const std::vector<Node>& entries, const State& goal,
                                        const std::vector<Node>& exits, const IsOpen& is_open, const Budget& budget) {
    *graph_ = {&roadmap, &start, &entries, &goal, &exits, is_open};
    const auto first = static_cast<Node>(roadmap.size());
    const auto estimate = [&](Node node) {
      return node >= first ? 0 : distance_between(roadmap.space(), roadmap.state(node), goal);
    };
    auto found = searcher_.astar(first, first + 1, estimate, {.budget = budget, .reopens = false});
    if (found) found.value->nodes = {found->nodes.begin() + 1, found->nodes.end() - 1};
    return found;
  }

  /// The same as a path from `start` to `goal`, over any edges.
  Result<Path<typename Space::Motion>> path(const Roadmap<Space>& roadmap, const State& start,
                                            const std::vector<Node>& entries, const State& goal,
                                            const std::vector<Node>& exits, const Budget& budget) {
    const auto found = route(roadmap, start, entries, goal, exits, nullptr, budget);
    if (!found) return {.status = found.status, .statistics = found.statistics};
    return {Status::solved, path_via(roadmap, start, found->nodes, goal), true, found.statistics};
  }

  [[nodiscard]] static Path<typename Space::Motion> path_via(const Roadmap<Space>& roadmap, const State& start,
                                                             const std::vector<Node>& nodes, const State& goal) {
    std::vector states{start};
    for (const Node node : nodes) states.push_back(roadmap.state(node));
    states.push_back(goal);
    return path_through(roadmap.space(), states);
  }

 private:
  /// The two nodes after the roadmap's own are the start and the goal.
  struct Joined {
    using Node = std::uint32_t;
    using Cost = double;

    const Roadmap<Space>* roadmap;
    const State* start;
    const std::vector<Node>* entries;
    const State* goal;
    const std::vector<Node>* exits;
    std::function<bool(Node, Node)> is_open;

    [[nodiscard]] std::size_t size() const { return roadmap->size() + 2; }

    template <class Visit>
    void for_each_edge(Node node, const Visit& visit) const {
      const auto first = static_cast<Node>(roadmap->size());
      if (node == first) {
        for (const Node entry : *entries)
          visit(entry, distance_between(roadmap->space(), *start, roadmap->state(entry)));
        return;
      }
      roadmap->for_each_edge(node, [&](Node next, double length) {
        if (!is_open || is_open(node, next)) visit(next, length);
      });
      if (std::count(exits->begin(), exits->end(), node) > 0)
        visit(first + 1, distance_between(roadmap->space(), roadmap->state(node), *goal));
    }
  };

  std::unique_ptr<Joined> graph_ = std::make_unique<Joined>();
  Searcher<Joined> searcher_{*graph_};
};

}  // namespace kinopath::detail
