// Follows a definition through all that it is made of, without a tool.
#pragma once

#include "dut/sources.hpp"
#include "import/index/hierarchy.hpp"
#include "import/index/pieces.hpp"

namespace eccsim::rtl {

class Sketcher {
public:
  Sketcher(Index& index, Hierarchy& hierarchy) : index_(index), hierarchy_(hierarchy) {}

  const dut::Sketch& sketch(const dut::Definition& top);

private:
  using Key = std::pair<std::string, std::string>;  // a file, and a name in it

  struct Link {
    Key key;
    bool is_conditional = false;
  };

  /// One definition, without what it holds.
  struct Node {
    std::string spelling;
    std::string digest;
    bool has_namesakes = false;
    std::vector<Link> links;
  };

  const Pieces& pieces_in(const std::string& file);
  const Node& node_at(const Key& key);
  void add_piece(const Key& key, const Piece& piece, Node& node);
  bool is_conditional(const Key& user, const std::string& module);
  std::vector<const Node*> reached_from(const Key& top, bool under_any_condition);

  Index& index_;
  Hierarchy& hierarchy_;
  std::map<std::string, Pieces> files_;
  std::map<Key, Node> nodes_;
  std::map<Key, dut::Sketch> sketches_;
};

}  // namespace eccsim::rtl
