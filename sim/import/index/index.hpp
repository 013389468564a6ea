// All the sources of a request, named or in folders, and who uses what in them.
#pragma once

#include <list>

#include "import/index/nearness.hpp"
#include "import/verilog/preprocessor.hpp"

namespace eccsim::rtl {

inline constexpr std::size_t kDeepestHierarchy = 1000;

class Index {
public:
  /// Throws Error on a hierarchy that is too deep. It lasts as long as `preprocessor` does.
  explicit Index(Preprocessor& preprocessor);

  [[nodiscard]] const Preprocessor& preprocessor() const { return preprocessor_; }

  /// The Verilog files that the user named, as preprocessed.
  [[nodiscard]] const std::list<Mentions>& named() const { return named_; }

  /// Empty if the file cannot be read, which its build will report.
  [[nodiscard]] std::string text_of(const std::string& file) const;

  /// The line of the user's file that an offset in text_of() comes from.
  [[nodiscard]] std::size_t line_at(const std::string& file, std::string_view text,
                                    std::size_t offset) const;

  /// The files with a unit or a function of this name: those that the user named, or else those of
  /// the folders.
  const Nearness& files_with(const std::string& name, bool in_vhdl);

  /// The files that define a macro.
  const Nearness& files_defining(const std::string& macro);

  /// Whether anything of this name, or anything that it uses, has an XOR.
  [[nodiscard]] bool has_xor(const std::string& name) const;

  struct User {
    const Mentions* file;
    const Uses* uses;
  };

  /// Those that use the definition of `name` in `file`, and no namesake that is nearer to them.
  const std::vector<User>& users_of(const std::string& name, const std::string& file);

private:
  struct Node {
    bool has_xor = false;
    std::vector<std::pair<User, Node*>> users;
    std::vector<Node*> instances;
    std::size_t depth = 0;  // 0 until it is visited
  };

  void link(const std::vector<const Mentions*>& files);
  void spread_xor();
  void refuse_depth();

  Preprocessor& preprocessor_;
  std::map<std::string, Source> sources_;
  std::list<Mentions> named_;
  std::unordered_map<std::string, Node> nodes_;  // by name in lower case, with namesakes as one
  std::map<std::pair<std::string, bool>, Nearness> files_;
  std::map<std::string, std::map<std::string, std::vector<User>>> users_;  // by name and file
};

}  // namespace eccsim::rtl
