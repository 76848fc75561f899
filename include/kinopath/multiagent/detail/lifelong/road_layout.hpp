#pragma once

// What a lifelong fleet knows of its graph before any agent moves: its corridors, dead ends, traps and districts.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/network.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class RoadLayout {
 public:
  explicit RoadLayout(Network roads) : network{std::move(roads)}, back{network.reversed()}, has_traps{find_trap()} {
    find_dead_ends();
    find_districts();
  }

  [[nodiscard]] bool is_corridor(Vertex vertex) const { return network.neighbours(vertex).size() <= 2; }

  Network network;
  Network back;                 ///< With the edges turned round.
  bool has_traps;               ///< Some edge leads to where there is no way back, however long.
  std::vector<Vertex> way_out;  ///< For a vertex in a dead end, the next towards its mouth. Otherwise `no_id`.
  std::vector<Vertex> far_end;  ///< For a vertex in a dead end, the last there. Otherwise `no_id`.
  std::vector<Vertex> hubs;     ///< Of the districts. Each can reach all the vertices of its own.
  std::vector<std::uint32_t> district_of;

 private:
  /// Marks with `root` all that it reaches and that has no mark yet.
  static void flood(const Network& edges, Vertex root, std::vector<Vertex>& marks) {
    marks[root] = root;
    for (std::vector<Vertex> open{root}; !open.empty();) {
      const Vertex at = open.back();
      open.pop_back();
      for (const Vertex next : edges.neighbours(at)) {
        if (marks[next] != no_id) continue;
        marks[next] = root;
        open.push_back(next);
      }
    }
  }

  /// There is none exactly if floods along the edges and against them divide the vertices alike.
  [[nodiscard]] bool find_trap() const {
    std::vector<Vertex> along(network.size(), no_id);
    std::vector<Vertex> against(network.size(), no_id);
    for (Vertex root = 0; root < network.size(); ++root) {
      if (along[root] == no_id) flood(network, root, along);
      if (against[root] == no_id) flood(back, root, against);
    }
    return along != against;
  }

  /// Follows each corridor from its closed end.
  void find_dead_ends() {
    way_out.assign(network.size(), no_id);
    far_end = way_out;
    const auto has_ways = [&](Vertex vertex, std::size_t count) {
      return network.neighbours(vertex).size() == count &&
             std::ranges::equal(network.neighbours(vertex), back.neighbours(vertex));
    };
    for (Vertex end = 0; end < network.size(); ++end) {
      if (!has_ways(end, 1)) continue;
      Path corridor{end, network.neighbours(end)[0]};
      while (has_ways(corridor.back(), 2)) corridor.push_back(network.onward(corridor.end()[-2], corridor.back()));
      if (has_ways(corridor.back(), 1)) continue;  // It is closed at both ends.
      for (Time i = 0; i < cost_of(corridor); ++i) {
        way_out[corridor[i]] = corridor[i + 1];
        far_end[corridor[i]] = end;
      }
    }
  }

  /// Each vertex that is in no district yet becomes a hub, and claims the nearest by breadth-first search.
  void find_districts() {
    constexpr std::size_t shares = 40;  // Districts overlap, so there come to be about three times as many.
    const std::size_t quota = network.size() / shares + 1;
    district_of.assign(network.size(), no_id);
    std::vector<Time> steps(network.size(), forever);
    for (Vertex hub = 0; hub < network.size(); ++hub) {
      if (district_of[hub] != no_id) continue;
      std::vector<Vertex> members{hub};
      steps[hub] = 0;
      for (std::size_t i = 0; i < members.size() && members.size() < quota; ++i) {
        for (const Vertex next : network.neighbours(members[i])) {
          if (steps[next] <= steps[members[i]] + 1) continue;
          steps[next] = steps[members[i]] + 1;
          members.push_back(next);
        }
      }
      for (const Vertex member : members) district_of[member] = count_of(hubs);
      hubs.push_back(hub);
    }
  }
};

}  // namespace kinopath::detail::mapf
