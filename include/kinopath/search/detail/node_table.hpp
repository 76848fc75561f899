#pragma once

// What a search knows of each node that it has met, under a number that it gives the node.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>
#include <type_traits>
#include <vector>

#include <kinopath/search/detail/hash_table.hpp>
#include <kinopath/search/graph.hpp>

namespace kinopath::detail {

template <class Cost>
struct Label {
  Cost cost{};
  std::uint32_t parent = no_id;
  std::uint32_t stamp = 0;  ///< The table's `open()` or `closed()` if this search has reached the node.
};

/// Each search has stamps of its own, so nothing is cleared between searches.
class Stamps {
 public:
  [[nodiscard]] std::uint32_t open() const { return open_; }
  [[nodiscard]] std::uint32_t closed() const { return open_ + 1; }

 protected:
  /// False when the stamps start again, and the old ones must be wiped.
  bool advance() {
    open_ += 2;
    if (closed() < no_id) return true;
    open_ = first_open;
    return false;
  }

 private:
  static constexpr std::uint32_t first_open = 2;  // Above the 0 of a label that is new.

  std::uint32_t open_ = first_open;
};

/// For any graph: a hash table.
template <Graph G>
class NodeTable : public Stamps {
 public:
  using Node = G::Node;

  explicit NodeTable(const G& graph) : graph_{&graph} {}

  void restart() { labels_.clear(); }

  /// Gives the node a number if it has none.
  [[nodiscard]] std::uint32_t id_of(const Node& node) { return labels_.id_of(node, hash_in(*graph_, node)); }
  [[nodiscard]] std::uint32_t find(const Node& node) const { return labels_.find(node, hash_in(*graph_, node)); }
  [[nodiscard]] Node node(std::uint32_t id) const { return labels_[id].key; }

  /// Nodes that compare equal may still differ. The one that was reached most cheaply is kept.
  void replace(std::uint32_t id, const Node& node) { labels_[id].key = node; }

  [[nodiscard]] auto& operator[](std::uint32_t id) { return labels_[id].value; }
  [[nodiscard]] const auto& operator[](std::uint32_t id) const { return labels_[id].value; }

 private:
  const G* graph_;
  HashTable<Node, Label<typename G::Cost>> labels_;
};

/// Leaves new elements as the zeros that the system gives. It finds a page for them only when one is used, so even the
/// first search of a huge graph costs only what it visits.
template <class Value>
struct LazyZeros {
  using value_type = Value;  // NOLINT(readability-identifier-naming)

  LazyZeros() = default;
  template <class Other>
  explicit LazyZeros(const LazyZeros<Other>& /*other*/) {}

  [[nodiscard]] static Value* allocate(std::size_t count) {
    if (void* zeros = std::calloc(count, sizeof(Value))) return static_cast<Value*>(zeros);
    throw std::bad_alloc{};
  }
  static void deallocate(Value* values, std::size_t /*count*/) { std::free(values); }
  static void construct(Value* /*value*/) {}

  friend bool operator==(const LazyZeros&, const LazyZeros&) = default;
};

/// For a dense graph: an array.
template <DenseGraph G>
class NodeTable<G> : public Stamps {
 public:
  using Node = G::Node;

  explicit NodeTable(const G& graph) : graph_{&graph} {}

  void restart() {
    if (!advance()) labels_ = Labels{};
    if (graph_->size() >= no_id) throw InputError{"a dense graph must have under 2^32 nodes"};
    labels_.resize(graph_->size());
  }

  [[nodiscard]] std::uint32_t id_of(Node node) const {
    return static_cast<std::uint32_t>(require_node(node, labels_.size()));
  }
  [[nodiscard]] std::uint32_t find(Node node) const {
    if (require_node(node, graph_->size()) >= labels_.size()) return no_id;
    return id_of(node);
  }
  [[nodiscard]] static Node node(std::uint32_t id) { return static_cast<Node>(id); }
  static void replace(std::uint32_t /*id*/, Node /*node*/) {}

  [[nodiscard]] auto& operator[](std::uint32_t id) { return labels_[id]; }
  [[nodiscard]] const auto& operator[](std::uint32_t id) const { return labels_[id]; }

 private:
  using Entry = Label<typename G::Cost>;
  using Labels =
      std::vector<Entry,
                  std::conditional_t<std::is_arithmetic_v<typename G::Cost>, LazyZeros<Entry>, std::allocator<Entry>>>;

  const G* graph_;
  Labels labels_;
};

}  // namespace kinopath::detail
