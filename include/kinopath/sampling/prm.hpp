#pragma once

// The probabilistic roadmap (Kavraki, Svestka, Latombe and Overmars, 1996): sample free states, join each to its
// neighbours, and search the graph. The default neighbourhood is that of PRM* (Karaman and Frazzoli, 2011), and the
// lazy form is that of Bohlin and Kavraki (2000). Invariant: every edge of a returned path has been checked.
//
// The paper has a learning phase and then queries. Here a query that fails doubles the samples, and the nodes of each
// batch are joined only once all are drawn, so that their edges can be checked in parallel.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include <kinopath/core/detail/parallel.hpp>
#include <kinopath/sampling/detail/samples.hpp>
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
    detail::BudgetMeter meter{budget, detail::default_max_samples};
    if (auto result = detail::settle_at_once(space(), *checker_, start, goal, meter)) return std::move(*result);
    if (!connect_new_nodes(meter)) return {.status = meter.reason(), .statistics = meter.statistics(roadmap_.size())};
    for (bool is_last_try = false;;) {
      if (const auto nodes = find_route(start, goal, meter)) {
        return {Status::solved, query_.path_via(roadmap_, start, *nodes, goal), detail::is_certified<Checker>,
                meter.statistics(roadmap_.size())};
      }
      if (is_last_try) return {.status = meter.reason(), .statistics = meter.statistics(roadmap_.size())};
      is_last_try = !grow(std::max(samples_, first_batch), meter);
    }
  }

  /// Every edge of it is free. Work that a budget cut short, or that a lazy roadmap put off, is done now.
  [[nodiscard]] const Roadmap<Space>& roadmap() {
    detail::BudgetMeter meter;
    connect_new_nodes(meter);
    if (!options_.is_lazy) return roadmap_;
    std::vector<Link> links = roadmap_.links();
    std::erase_if(links, [&](const Link& link) { return !is_free_lazily(link.first, link.second); });
    return roadmap_ = {space(), roadmap_.states(), links};
  }

 private:
  using Node = std::uint32_t;
  using Link = Roadmap<Space>::Link;

  static constexpr std::size_t first_batch = 256;        // Samples. It is enough for an open room.
  static constexpr std::size_t nodes_for_a_thread = 32;  // Between two looks at the budget.
  static constexpr std::size_t extra_for_an_end = 8;  // Neighbours. An end may lie in a corner, and cannot be left out.

  [[nodiscard]] const Space& space() const { return index_.space(); }
  [[nodiscard]] bool is_free(Node from, Node to) const {
    return checker_->is_free(space().connect(index_[from], index_[to]));
  }

  [[nodiscard]] static std::uint64_t key_of(Node from, Node to) {
    if (SymmetricSpace<Space> && to < from) std::swap(from, to);
    return std::uint64_t{from} << 32U | to;
  }

  bool is_free_lazily(Node from, Node to) {
    const auto [entry, is_new] = checked_edges_.try_emplace(key_of(from, to));
    if (is_new) entry->second = is_free(from, to);
    return entry->second;
  }

  [[nodiscard]] std::size_t neighbour_count() const {
    if (options_.neighbours) return static_cast<std::size_t>(*options_.neighbours);
    if (options_.range) return index_.size();
    const double rate = detail::k_nearest_constant(space().dimension());
    return static_cast<std::size_t>(rate * std::log(static_cast<double>(index_.size() + 1))) + 1;
  }

  /// By the rule, and `extra` more.
  [[nodiscard]] std::span<const detail::Neighbour> near(const State& state, detail::Direction direction,
                                                        std::size_t extra) {
    return index_.nearest(state, direction, neighbour_count() + extra, options_.range.value_or(infinity));
  }

  bool grow(std::size_t samples, detail::BudgetMeter& meter) {
    if (!connect_new_nodes(meter)) return false;
    for (samples = points_.begin(samples); samples > 0 && meter.next_quickly(); --samples, ++samples_) {
      if (const State state = space().from_unit_cube(points_.next()); checker_->is_free(state))
        index_.add(state, meter);
    }
    return connect_new_nodes(meter) && samples == 0;
  }

  /// Puts the new nodes on the roadmap. If the budget ends first, the next call goes on from there.
  bool connect_new_nodes(detail::BudgetMeter& meter) {
    const std::size_t count = index_.size() - roadmap_.size();
    if (count == 0) return true;
    while (reaches_.size() < count) {
      if (meter.is_spent()) return false;
      std::vector<Link> links;
      const std::size_t end =
          std::min(reaches_.size() + nodes_for_a_thread * static_cast<std::size_t>(options_.threads), count);
      while (reaches_.size() < end) propose(static_cast<Node>(roadmap_.size() + reaches_.size()), links);
      keep_free_links(links);
    }
    return add_new_links(meter);
  }

  /// Builds the roadmap anew. If the budget ends first, the old one stands.
  bool add_new_links(detail::BudgetMeter& meter) {
    std::vector<Link> links = roadmap_.links(meter);
    if (meter.was_spent()) return false;
    links.insert(links.end(), new_links_.begin(), new_links_.end());
    Roadmap<Space> grown{space(), index_.states(), links, meter};
    if (meter.was_spent()) return false;
    roadmap_ = std::move(grown);
    new_links_ = std::vector<Link>{};
    reaches_ = std::vector<double>{};
    return true;
  }

  /// A lazy roadmap keeps them all.
  void keep_free_links(const std::vector<Link>& links) {
    std::vector<char> are_free(links.size(), 1);
    if (!options_.is_lazy) {
      detail::parallel_for(links.size(), options_.threads, [&](std::size_t i) {
        are_free[i] = static_cast<char>(is_free(links[i].first, links[i].second));
      });
    }
    for (std::size_t i = 0; i < links.size(); ++i) {
      if (are_free[i] != 0) new_links_.push_back(links[i]);
    }
  }

  /// Adds a new node's links to its neighbours, but for those that a neighbour has proposed already. Each search takes
  /// one extra, which is the node itself.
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

  /// The nodes that an end of a query reaches (outward), or is reached from (inward), by a free motion.
  [[nodiscard]] std::vector<Node> visible_nodes(const State& end, detail::Direction direction) {
    std::vector<Node> nodes;
    for (const auto& [distance, node] : near(end, direction, extra_for_an_end)) {
      if (node >= roadmap_.size()) continue;
      const bool is_outward = direction == detail::Direction::outward;
      const Motion motion = is_outward ? space().connect(end, index_[node]) : space().connect(index_[node], end);
      if (checker_->is_free(motion)) nodes.push_back(node);
    }
    std::sort(nodes.begin(), nodes.end());
    return nodes;
  }

  /// It goes on past a blocked edge, so that the next search knows of all.
  bool check_lazy_edges(const std::vector<Node>& route) {
    bool are_all_free = true;
    for (std::size_t i = 1; i < route.size(); ++i) are_all_free &= is_free_lazily(route[i - 1], route[i]);
    return are_all_free;
  }

  /// A lazy roadmap searches again until the edges of its shortest route prove free.
  [[nodiscard]] std::optional<std::vector<Node>> find_route(const State& start, const State& goal,
                                                            detail::BudgetMeter& meter) {
    const std::vector<Node> entries = visible_nodes(start, detail::Direction::outward);
    const std::vector<Node> exits = visible_nodes(goal, detail::Direction::inward);
    std::function<bool(Node, Node)> may_be_free;
    if (options_.is_lazy) {
      may_be_free = [&](Node from, Node to) {
        const auto entry = checked_edges_.find(key_of(from, to));
        return entry == checked_edges_.end() || entry->second;
      };
    }
    while (!exits.empty() && !meter.is_spent()) {
      const auto route = query_.route(roadmap_, start, entries, goal, exits, may_be_free, meter.rest());
      if (!route) break;
      if (!options_.is_lazy || check_lazy_edges(route->nodes)) return route->nodes;
    }
    return std::nullopt;
  }

  const Checker* checker_;
  PrmOptions options_;
  detail::UnitPoints<> points_;
  std::size_t samples_ = 0;
  detail::NearestNeighbours<Space> index_;
  Roadmap<Space> roadmap_;
  std::vector<Link> new_links_;  // Of the nodes that are in the index, but not yet on the roadmap.
  std::vector<double> reaches_;  // Each of those in turn has proposed its links up to this length.
  std::unordered_map<std::uint64_t, bool> checked_edges_;  // Of a lazy roadmap: whether each is free.
  detail::RoadmapQuery<Space> query_;
};

}  // namespace kinopath
