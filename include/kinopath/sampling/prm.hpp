#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include <kinopath/core/detail/parallel.hpp>
#include <kinopath/sampling/sequences.hpp>
#include <kinopath/spaces/detail/query.hpp>
#include <kinopath/spaces/detail/roadmap_query.hpp>

namespace kinopath {

/// With neither `neighbours` nor `range`, the rule is that of PRM*: the e (1 + 1 / dimension) ln(nodes) nearest.
struct PrmOptions {
  std::optional<int> neighbours{};  ///< A node is joined to at most this many of its nearest,
  std::optional<double> range{};    ///< and only to those this near.
  bool is_lazy = false;             ///< Checks an edge only when a query would use it.
  Sequence sequence = Sequence::uniform;
  std::uint64_t seed = default_seed;
  int threads = 1;  ///< For checking edges.
};

/// A probabilistic roadmap (Kavraki, Svestka, Latombe and Overmars, 1996) for many queries, which grows when one needs
/// it. Its edges are directed unless the space is symmetric. An iteration of a budget is one sample.
template <ConfigurationSpace Space, CollisionChecker<Space> Checker>
class Prm {
 public:
  using State = Space::State;
  using Motion = Space::Motion;

  /// The checker must outlive it.
  /// @throws InputError if an option is out of range.
  Prm(const Space& space, const Checker& checker, const PrmOptions& options = {})
      : checker_{&checker},
        options_{options},
        points_{options.sequence, space.dimension(), options.seed},
        index_{space},
        roadmap_{space, {}, {}} {
    detail::require_positive(options.neighbours.value_or(1), "neighbours");
    detail::require_limit(options.range.value_or(1), "range");
    detail::require_threads(options.threads);
  }
  Prm(const Space&, const Checker&&, const PrmOptions& = {}) = delete;

  /// Draws so many samples, and adds those that are free. `solved` unless the budget ended first.
  Status grow(std::size_t samples, const Budget& budget = {}) {
    detail::BudgetMeter meter{budget, detail::unlimited_iterations};
    return grow(samples, meter) ? Status::solved : meter.reason();
  }

  /// The shortest path over the roadmap. Until there is one, it doubles the samples. The default budget is 1,000,000.
  /// @throws InputError if an end is not a state of the space.
  [[nodiscard]] Result<Path<Motion>> plan(const State& start, const State& goal, const Budget& budget = {}) {
    detail::BudgetMeter meter{budget, 1'000'000};
    if (auto result = detail::settle_at_once(space(), *checker_, start, goal, meter)) return std::move(*result);
    if (!join(meter)) return {.status = meter.reason(), .statistics = meter.statistics(roadmap_.size())};
    for (bool is_last_try = false;; is_last_try = !grow(std::max<std::size_t>(samples_, 256), meter)) {
      if (const auto nodes = find_route(start, goal, meter)) {
        return {Status::solved, query_.path_via(roadmap_, start, *nodes, goal), detail::is_certified<Checker>,
                meter.statistics(roadmap_.size())};
      }
      if (is_last_try) return {.status = meter.reason(), .statistics = meter.statistics(roadmap_.size())};
    }
  }

  /// Every edge of it is free. Work that a budget cut short, or that a lazy roadmap put off, is done now.
  [[nodiscard]] const Roadmap<Space>& roadmap() {
    detail::BudgetMeter meter;
    join(meter);
    if (!options_.is_lazy) return roadmap_;
    std::vector<Link> links = roadmap_.links();
    std::erase_if(links, [&](const Link& link) { return !is_free_lazily(link.first, link.second); });
    return roadmap_ = {space(), roadmap_.states(), links};
  }

 private:
  using Node = std::uint32_t;
  using Link = Roadmap<Space>::Link;

  [[nodiscard]] const Space& space() const { return index_.space(); }
  [[nodiscard]] bool is_free(Node from, Node to) const {
    return checker_->is_free(space().connect(index_[from], index_[to]));
  }

  [[nodiscard]] static std::uint64_t key_of(Node from, Node to) {
    if (SymmetricSpace<Space> && to < from) std::swap(from, to);
    return std::uint64_t{from} << 32U | to;
  }

  bool is_free_lazily(Node from, Node to) {
    const auto [verdict, is_new] = verdicts_.try_emplace(key_of(from, to));
    if (is_new) verdict->second = is_free(from, to);
    return verdict->second;
  }

  /// By the rule, and `extra` more.
  [[nodiscard]] std::span<const detail::Neighbour> near(const State& state, detail::Direction direction,
                                                        std::size_t extra) {
    const double rate = std::numbers::e * (1 + 1 / static_cast<double>(space().dimension()));
    const std::size_t count =
        options_.neighbours ? static_cast<std::size_t>(*options_.neighbours)
        : options_.range    ? index_.size()
                            : static_cast<std::size_t>(rate * std::log(static_cast<double>(index_.size() + 1))) + 1;
    return index_.nearest(state, direction, count + extra, options_.range.value_or(infinity));
  }

  bool grow(std::size_t samples, detail::BudgetMeter& meter) {
    if (!join(meter)) return false;
    for (samples = points_.begin(samples); samples > 0 && meter.next_quickly(); --samples, ++samples_) {
      if (const State state = space().from_unit_cube(points_.next()); checker_->is_free(state))
        index_.add(state, meter);
    }
    return join(meter) && samples == 0;
  }

  /// Puts the new nodes on the roadmap. If the budget ends first, the next call goes on from there.
  bool join(detail::BudgetMeter& meter) {
    const std::size_t count = index_.size() - roadmap_.size();
    if (count == 0) return true;
    while (reaches_.size() < count) {
      if (meter.is_spent()) return false;
      std::vector<Link> links;
      const std::size_t end = std::min(reaches_.size() + 32 * static_cast<std::size_t>(options_.threads), count);
      while (reaches_.size() < end) propose(static_cast<Node>(roadmap_.size() + reaches_.size()), links);
      std::vector<char> are_free(links.size(), 1);
      detail::parallel_for(options_.is_lazy ? 0 : links.size(), options_.threads, [&](std::size_t i) {
        are_free[i] = static_cast<char>(is_free(links[i].first, links[i].second));
      });
      for (std::size_t i = 0; i < links.size(); ++i) {
        if (are_free[i] != 0) new_links_.push_back(links[i]);
      }
    }
    return detail::unless_spent(meter, [&] {
      std::vector<Link> links = roadmap_.links();
      links.insert(links.end(), new_links_.begin(), new_links_.end());
      roadmap_ = {space(), index_.states(), links};
      new_links_ = std::vector<Link>{};
      reaches_ = std::vector<double>{};
    });
  }

  void propose(Node node, std::vector<Link>& links) {
    const std::size_t first_new = roadmap_.size();
    double reach = 0;
    for (const auto& [distance, other] : near(index_[node], detail::Direction::outward, 1)) {
      reach = std::max(reach, distance);
      const bool is_proposed =
          SymmetricSpace<Space> && other >= first_new && other < node && distance <= reaches_[other - first_new];
      if (other != node && !is_proposed) links.emplace_back(node, other);
    }
    reaches_.push_back(reach);
    if (SymmetricSpace<Space> || first_new == 0) return;
    for (const auto& [distance, other] : near(index_[node], detail::Direction::inward, 1)) {
      if (other < first_new) links.emplace_back(other, node);
    }
  }

  [[nodiscard]] std::optional<std::vector<Node>> find_route(const State& start, const State& goal,
                                                            detail::BudgetMeter& meter) {
    const auto doors = [&](const State& state, detail::Direction direction) {
      std::vector<Node> nodes;
      for (const auto& [distance, node] : near(state, direction, 8)) {
        if (node >= roadmap_.size()) continue;
        const bool is_outward = direction == detail::Direction::outward;
        if (checker_->is_free(is_outward ? space().connect(state, index_[node]) : space().connect(index_[node], state)))
          nodes.push_back(node);
      }
      std::ranges::sort(nodes);
      return nodes;
    };
    const std::vector<Node> entries = doors(start, detail::Direction::outward);
    const std::vector<Node> exits = doors(goal, detail::Direction::inward);
    std::function<bool(Node, Node)> may_be_free;
    if (options_.is_lazy) {
      may_be_free = [&](Node from, Node to) {
        const auto verdict = verdicts_.find(key_of(from, to));
        return verdict == verdicts_.end() || verdict->second;
      };
    }
    while (!exits.empty() && !meter.is_spent()) {
      const auto route = query_.route(roadmap_, start, entries, goal, exits, may_be_free, meter.rest());
      if (!route) break;
      bool is_sound = true;
      for (std::size_t i = 1; options_.is_lazy && i < route->nodes.size(); ++i)
        is_sound &= is_free_lazily(route->nodes[i - 1], route->nodes[i]);
      if (is_sound) return route->nodes;
    }
    return std::nullopt;
  }

  const Checker* checker_;
  PrmOptions options_;
  detail::UnitPoints points_;
  std::size_t samples_ = 0;
  detail::NearestNeighbours<Space> index_;
  Roadmap<Space> roadmap_;
  std::vector<Link> new_links_;  // Of the nodes that are in the index, but not yet on the roadmap.
  std::vector<double> reaches_;  // Each of those in turn has proposed its links up to this length.
  std::unordered_map<std::uint64_t, bool> verdicts_;
  detail::RoadmapQuery<Space> query_;
};

}  // namespace kinopath
