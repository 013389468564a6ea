// The parts of the preprocessed text that one module needs.
#pragma once

#include "import/verilog/preprocessor.hpp"

namespace eccsim::rtl {

/// Whether to take what the design can do without: binds, and loose text that comes after its
/// units or in other files.
enum class Extras : std::uint8_t { with, without };

/// Follows references from the top module. `sources` must outlive it.
class Selection {
public:
  /// Throws Error if something that is needed is defined twice, in two ways.
  Selection(const std::vector<Source>& sources, const std::string& top, Extras extras);

  struct Part {
    const Source* source = nullptr;
    const Item* item = nullptr;

    [[nodiscard]] Place place() const { return source->place(item->span.begin); }
  };

  [[nodiscard]] const Part& top() const { return top_; }  ///< Null if no source defines it.
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  [[nodiscard]] const std::vector<Part>& extras() const { return extras_; }
  [[nodiscard]] bool has(const Item& item) const { return taken_.contains(&item); }

  /// Whether the design cannot do without the loose text of `source`.
  [[nodiscard]] bool needs(const Source& source) const { return needed_.contains(&source); }

  [[nodiscard]] const Names& modules() const { return modules_; }
  [[nodiscard]] const Names& checkers() const { return checkers_; }

  struct Need {
    fs::path user = {};  ///< The first file that names it.
    bool is_scope = false;
  };
  [[nodiscard]] const std::map<std::string, Need>& missing() const { return missing_; }

  /// The sources in their order, but each package ahead of its first user.
  [[nodiscard]] std::vector<const Source*> order() const;

private:
  [[nodiscard]] Part definition(const std::string& name, bool scope, const Source* user) const;
  void take(const Part& part);
  void take_loose(const Source& source, const Item* unit);
  void take_extras();
  void place(const Source* source, std::set<const Source*>& seen,
             std::vector<const Source*>& order) const;

  const std::vector<Source>& sources_;
  std::multimap<std::string, Part> units_;
  Part top_;
  std::vector<Part> parts_;
  std::vector<Part> extras_;
  std::set<const Item*> taken_;
  std::set<const Source*> needed_;
  std::map<std::string, Part> scopes_;
  std::map<const Source*, std::vector<const Source*>> after_;
  Names modules_;
  Names checkers_;
  std::map<std::string, Need> missing_;
};

}  // namespace eccsim::rtl
