#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <kinopath/io/detail/text.hpp>

namespace kinopath::detail {

/// The first document of a YAML file, as a flat list of nodes. It is built from yaml-cpp's events, which compile far
/// sooner than its own nodes, and it never expands an alias.
class YamlFile final : YAML::EventHandler {
 public:
  enum class Kind : std::uint8_t { null, scalar, list, map };

  struct Node {
    Kind kind;
    std::size_t line;
    std::size_t depth;
    std::size_t first, end;  // Of a scalar's letters, or of the nodes inside a list or a map.
  };

  /// The file must outlive it.
  [[gnu::cold]] explicit YamlFile(const TextFile& file) : file_{file} {
    std::istringstream stream{file.text()};
    try {
      YAML::Parser{stream}.HandleNextDocument(*this);
    } catch (const YAML::Exception& error) {
      refuse_line(file.name(), line_of(error.mark), "is not YAML: ", error.msg);
    }
  }

  [[nodiscard]] bool is_map() const { return !nodes_.empty() && nodes_[0].kind == Kind::map; }

  /// Empty unless it is a scalar.
  [[nodiscard]] std::string_view text(const Node& node) const {
    return node.kind == Kind::scalar ? std::string_view{&letters_[node.first], node.end - node.first} : "";
  }

  /// All that is inside a list, at any depth.
  [[nodiscard]] std::span<const Node> items(const Node& node) const {
    if (node.kind != Kind::list) return {};
    return {nodes_.data() + node.first, node.end - node.first};
  }

  /// The value of a key of the outermost map, in any letter case, or null.
  [[nodiscard, gnu::cold]] const Node* find(std::string_view name) const {
    const Node* found = nullptr;
    const Node* key = nullptr;
    for (const Node& node : nodes_) {
      if (node.depth != 1) continue;
      if (key != nullptr && is_same_word(text(*key), name)) {
        if (found != nullptr) refuse_line(file_.name(), key->line, name, " is given twice");
        if (node.kind == Kind::null) refuse_line(file_.name(), key->line, name, " has no value");
        found = &node;
      }
      key = key == nullptr ? &node : nullptr;
    }
    return found;
  }

 private:
  using Mark = YAML::Mark;
  using Style = YAML::EmitterStyle::value;

  [[nodiscard]] static std::size_t line_of(const Mark& mark) { return static_cast<std::size_t>(mark.line + 1); }

  [[gnu::cold]] void add(Kind kind, const Mark& mark, YAML::anchor_t anchor, std::size_t first, std::size_t end) {
    if (anchor != YAML::NullAnchor) anchored_.push_back(nodes_.size());
    nodes_.push_back({kind, line_of(mark), depth_, first, end});
  }

  [[gnu::cold]] void open(Kind kind, const Mark& mark, YAML::anchor_t anchor) {
    add(kind, mark, anchor, nodes_.size() + 1, nodes_.size() + 1);
    if (++depth_ > max_depth) refuse_line(file_.name(), line_of(mark), "is nested over ", max_depth, " deep");
  }

  [[gnu::cold]] void close() {
    --depth_;
    std::size_t last = nodes_.size() - 1;
    while (nodes_[last].depth > depth_) --last;
    nodes_[last].end = nodes_.size();
  }

  void OnDocumentStart(const Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const Mark& mark, YAML::anchor_t anchor) override { add(Kind::null, mark, anchor, 0, 0); }

  void OnAlias(const Mark& mark, YAML::anchor_t anchor) override {
    const Node meant = anchor <= anchored_.size() ? nodes_[anchored_[anchor - 1]] : Node{};
    add(meant.kind, mark, YAML::NullAnchor, meant.first, meant.end);
  }

  void OnScalar(const Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor, const std::string& text) override {
    add(Kind::scalar, mark, anchor, letters_.size(), letters_.size() + text.size());
    letters_.append(text);
  }

  void OnSequenceStart(const Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor, Style /*style*/) override {
    open(Kind::list, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }

  void OnMapStart(const Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor, Style /*style*/) override {
    open(Kind::map, mark, anchor);
  }
  void OnMapEnd() override { close(); }

  const TextFile& file_;
  std::vector<Node> nodes_;
  std::vector<std::size_t> anchored_;  // yaml-cpp numbers anchors in their order, from 1.
  std::string letters_;
  std::size_t depth_ = 0;
};

}  // namespace kinopath::detail
