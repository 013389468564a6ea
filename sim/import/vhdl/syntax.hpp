// GHDL's own tree of an analysed design, as `ghdl --file-to-xml` prints it. Names and operators are
// resolved in it. Kinds and fields have GHDL's names, as in its vhdl-nodes.ads.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace eccsim::rtl::vhdl {

/// In one of Library::files.
struct Position {
  std::size_t file = 0;
  std::size_t line = 0;
  std::size_t column = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): generated code
  auto operator<=>(const Position&) const = default;
};

class Syntax {
public:
  struct Tree;

  /// May be null, and each field of a null node is null. It lasts as long as its Syntax.
  class Node {
  public:
    Node() = default;
    Node(const Tree* tree, void* element) : tree_(tree), element_(element) {}

    explicit operator bool() const { return element_ != nullptr; }
    // NOLINTNEXTLINE(modernize-use-nullptr): generated code
    auto operator<=>(const Node&) const = default;

    [[nodiscard]] std::string_view attribute(const char* name) const;
    [[nodiscard]] std::string_view kind() const { return attribute("kind"); }
    [[nodiscard]] std::string_view name() const { return attribute("identifier"); }

    /// Whether its kind is one of these, which have spaces between them.
    [[nodiscard]] bool is(std::string_view kinds) const;

    /// The node in that field, or the one that the field refers to.
    [[nodiscard]] Node operator[](const char* field) const;
    [[nodiscard]] std::vector<Node> list(const char* field) const;

    /// The nodes that it owns, as against those that it refers to; and the one that owns it.
    [[nodiscard]] std::vector<Node> parts() const;
    [[nodiscard]] Node owner() const;

    /// The field of its owner that it is in.
    [[nodiscard]] std::string_view field() const;

    /// The nearest owner of one of these kinds.
    [[nodiscard]] Node inside(std::string_view kinds) const;

    /// Visits it and all that it owns, but not what lies below a node that `visit` is false for.
    void walk(const std::function<bool(Node)>& visit) const;

    /// Empty outside the user's files.
    [[nodiscard]] std::optional<Position> position() const;

  private:
    const Tree* tree_ = nullptr;
    void* element_ = nullptr;
  };

  /// Throws Error if it is no such tree.
  explicit Syntax(std::string xml);
  ~Syntax();
  Syntax(const Syntax&) = delete;
  Syntax& operator=(const Syntax&) = delete;

  /// The entities, architectures, packages and so on of the library `work`.
  [[nodiscard]] std::vector<Node> units() const;

private:
  std::unique_ptr<Tree> tree_;
};

using Node = Syntax::Node;

/// The object that a name is, or is a part of, through any alias.
Node object_of(Node name);

/// Whether a name is just a part of its object.
bool is_part(Node name);

/// Of a subtype that has one.
std::string name_of_type(Node type);

/// Whether a subprogram is implicit, or is in one of GHDL's libraries.
bool is_predefined(Node routine);

/// The formal of an association, by its name or by its place among `formals`.
Node formal_of(Node association, const std::vector<Node>& formals);

/// The type that a subtype is of.
Node base_type(Node type);

}  // namespace eccsim::rtl::vhdl
