#include "import/user_design.hpp"

#include <dlfcn.h>
#include <fmt/ranges.h>

#include <future>

#include "import/index/contents.hpp"
#include "import/tools/setup.hpp"
#include "import/verilog/arrays.hpp"
#include "import/verilog/initialisers.hpp"
#include "import/verilog/ports.hpp"
#include "import/verilog/strobes.hpp"
#include "import/verilog/verilation.hpp"
#include "support/encoding.hpp"
#include "support/interrupt.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr const char* kWarningsFile = "warnings";
constexpr const char* kNotesFile = "notes";
constexpr const char* kArraysFile = "arrays";

template <class Function>
Function load(const fs::path& library, const char* name) {
  void* handle = dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* symbol = handle != nullptr ? dlsym(handle, name) : nullptr;
  if (symbol == nullptr) throw Error("cannot load the built design: {}", dlerror());
  return reinterpret_cast<Function>(symbol);
}

}  // namespace

UserDesign::UserDesign(const Request& request)
    : request_(request),
      preprocessor_(request),
      verilator_(request.verilator.value_or(preprocessor_.survey()->verilator)),
      notes_(preprocessor_.arguments().notes),
      unchecked_(preprocessor_.arguments().unchecked) {}

const dut::Sources& UserDesign::contents() {
  if (!contents_) contents_ = contents_of(preprocessor_, request_.defines);
  return *contents_;
}

std::vector<Unreadable> UserDesign::unreadable() const {
  std::vector<Unreadable> all = preprocessor_.named_vhdl().unreadable();
  for (const Unreadable& each : preprocessor_.tree().unreadable()) all.push_back(each);
  return all;
}

std::string UserDesign::surroundings() const {
  const Arguments& arguments = preprocessor_.arguments();
  std::vector<std::string> pieces = arguments.translated;
  append(pieces, arguments.build_options);
  append(pieces,
         {verilator_.identity, preprocessor_.tree().digest(), preprocessor_.named_vhdl().digest(),
          fs::current_path(), stamp_of_program(tool_folder("verilator"))});
  for (const auto* folders : {&arguments.include_dirs, &arguments.libraries}) {
    std::set<std::string> files;
    std::error_code ignored;
    for (const fs::path& folder : *folders) {
      for (const auto& entry : fs::directory_iterator(folder, ignored)) files.insert(entry.path());
    }
    pieces.insert(pieces.end(), files.begin(), files.end());
  }
  for (const auto& [variable, program] : {std::pair{"CXX", "c++"}, {"GHDL", "ghdl"}}) {
    const char* chosen = std::getenv(variable);
    pieces.push_back(stamp_of_program(chosen != nullptr && *chosen != '\0' ? chosen : program));
  }
  return hash_of(pieces);
}

// Where both languages have the name, a file that the user named comes first.
bool UserDesign::is_in_vhdl(const std::string& name) {
  const auto files = vhdl::files_defining(preprocessor_, name);
  if (files.empty()) return false;
  const auto verilog = preprocessor_.tree().with(&Mentions::units, name);
  if (std::ranges::count(preprocessor_.arguments().vhdl_files, files[0]) > 0) return true;
  if (preprocessor_.named_verilog_with(name)) return false;
  if (verilog.empty()) return true;
  throw Error(
      "{} is defined twice:\n  {}\n  {}\nWhich one is meant? Give --rtl the files, or the folder, "
      "of that one alone.",
      name, verilog[0]->path.string(), files[0].string());
}

bool UserDesign::add(const std::string& name, const std::optional<dut::Interface>& interface) {
  if (top_named(name) != nullptr || entity_named(name) != nullptr) return true;
  if (is_in_vhdl(name)) {
    entities_.emplace_back(preprocessor_, request_, name);
  } else if (auto staging = stage(preprocessor_, name)) {
    Top& top = tops_.emplace_back(Top{name, interface, std::move(*staging)});
    top.data.emplace(preprocessor_, top.staging);
  } else {
    return false;
  }
  return true;
}

void UserDesign::open_arrays(const std::string& name) {
  for (Top& top : tops_) top.opens_arrays = top.opens_arrays || top.name == name;
}

void UserDesign::build_entities(const Say& say, std::vector<std::string>& contents) {
  for (vhdl::Entity& entity : entities_) {
    const Stopwatch watch;
    entity.build();
    const vhdl::Library& library = entity.library();
    say(fmt::format("{} ({}): built in {:.1f} s", library.name, library.place.file.string(),
                    watch.elapsed().count()));
    add_lines(notes_, library.notes);
    add_lines(unchecked_, library.unchecked);
    contents.push_back(entity.hash());
  }
}

const vhdl::Entity* UserDesign::entity_named(std::string_view name) const {
  for (const vhdl::Entity& entity : entities_) {
    if (lowercase(entity.library().name) == lowercase(name)) return &entity;
  }
  return nullptr;
}

std::map<std::string, std::string> UserDesign::simulators() const {
  std::map<std::string, std::string> versions;
  if (!tops_.empty()) versions["verilator"] = verilator_.version;
  if (!entities_.empty()) versions["ghdl"] = entities_.front().ghdl_version();
  return versions;
}

std::optional<Verilator> UserDesign::newer_verilator() const {
  return tops_.empty() ? std::nullopt : rtl::newer_verilator(verilator_);
}

Cache::Entry UserDesign::build_one(const Top& top, const Toolchain& tools,
                                   const Cache& cache) const {
  const std::string key =
      hash_of({tools.identity(), top.staging.hash(true), hash_of_files(top.data->quoted()),
               top.interface ? "fixed" : "", top.opens_arrays ? "arrays" : ""});
  return cache.get(marked(top.name) + "-" + key, [&](const fs::path& folder) {
    Staging staging = top.opens_arrays ? with_public_arrays(top.staging) : top.staging;
    Verilated verilated = verilate(verilator_, staging, folder);
    if (top.interface) check_ports(*top.interface, verilated.header, staging);
    const bool packs = has_unpacked_ports(verilated.header);
    write_file(folder / kArraysFile, packs ? verilated.header : "");
    if (packs) {
      staging = behind_packed_ports(std::move(staging), verilated.header);
      verilated.header = verilate(verilator_, staging, folder).header;
    }
    std::string binding = pins_macro(verilated.header, staging);
    if (top.interface && has_input_logic(folder)) {
      staging = behind_strobes(std::move(staging), *top.interface);
      binding = pins_macro(verilate(verilator_, staging, folder).header, staging) +
                strobes_macro(*top.interface);
    }
    try {
      tools.link(binding, cache, folder);
    } catch (const Error&) {
      if (top.interface || interrupted()) throw;
      staging = behind_plain_names(std::move(staging), verilated.header);
      tools.link(pins_macro(verilate(verilator_, staging, folder).header, staging), cache, folder);
    }
    write_file(folder / kWarningsFile, verilated.warnings);
    write_file(folder / kNotesFile, verilated.notes);
    return std::vector<fs::path>{kModelLibrary, kWarningsFile, kNotesFile, kArraysFile};
  });
}

void UserDesign::add_lines(std::vector<std::string>& list,
                           const std::vector<std::string>& lines) const {
  for (const std::string& line : lines) {
    const std::string text = printable(with_original_paths(line));
    if (!line.empty() && std::ranges::count(list, text) == 0) list.push_back(text);
  }
}

void UserDesign::build_all(const Cache& cache) {
  const Toolchain tools(verilator_);
  std::mutex preprocessing;
  const auto build_somehow = [&](Top& top) {
    try {
      return build_one(top, tools, cache);
    } catch (const Refusal&) {
      throw;
    } catch (const Error& error) {
      // A testbench's binds and declarations must not stop a design that builds without them.
      if (top.staging.extras.empty() || interrupted()) throw;
      Top bare = top;
      std::unique_lock lock(preprocessing);
      bare.staging = stage(preprocessor_, top.name, Extras::without).value();
      lock.unlock();
      for (const Place& place : top.staging.extras) {
        bare.staging.notes.push_back(fmt::format(
            "{}: this bind or declaration was left out, as the design does not build with it: {}",
            place.text(), split(error.what() + std::string("\n"), '\n')[1]));
      }
      Cache::Entry entry = build_one(bare, tools, cache);
      top.staging = std::move(bare.staging);
      return entry;
    }
  };
  std::vector<std::future<Cache::Entry>> builds;
  builds.reserve(tops_.size());
  for (Top& top : tops_)
    builds.push_back(std::async(std::launch::async, build_somehow, std::ref(top)));
  for (const auto& build : builds) build.wait();  // attach() forks, so no thread may be left
  auto build = builds.begin();
  for (Top& top : tops_) top.entry = (build++)->get();
}

// The variables power up as zeros in one build, and are all ones in another.
void UserDesign::try_initialisers(const Top& top, const Cache& cache) {
  Top twin = top;
  for (StagedFile& file : twin.staging.files)
    file.text = replace_all(file.text, kInitialiserMark, "= '1");
  std::string output;
  try {
    const fs::path library = build_one(twin, Toolchain(verilator_), cache).folder / kModelLibrary;
    twin.module = module_from(top.name, *load<const dut::Blueprint*>(library, kBlueprintSymbol));
    twin.data->attach(load<dut::SetFinder>(library, "eccsim_set_finder"), *twin.module);
    output = output_that_differs(*top.module, *twin.module);
  } catch (const Error&) {
    throw_if_interrupted();
  }
  if (output.empty()) return add_lines(notes_, top.staging.initialisers);
  if (fault_.empty())
    fault_ = fmt::format("{} of {} depends on a variable that nothing drives. {}", output, top.name,
                         fmt::join(top.staging.initialisers, ". "));
}

void UserDesign::build(const Say& say) {
  std::vector<std::string> contents;
  if (!tops_.empty()) build_modules(say, contents);
  build_entities(say, contents);
  fingerprint_ = hash_of(contents);
}

void UserDesign::build_modules(const Say& say, std::vector<std::string>& contents) {
  const Stopwatch watch;
  const Cache cache;
  if (cache.temporary())
    notes_.emplace_back("the cache folder cannot be written, so this build is not kept");
  try {
    build_all(cache);
  } catch (const Refusal&) {
    throw;
  } catch (const Error&) {
    const auto second = interrupted() ? std::nullopt : second_verilator(verilator_);
    if (!second) throw;
    notes_.push_back(fmt::format("built with Verilator {} of `eccsim setup`, as {} cannot build it",
                                 second->version, verilator_.version));
    verilator_ = *second;
    build_all(cache);
  }

  contents.push_back(verilator_.version);
  for (Top& top : tops_) {
    const Cache::Entry& entry = top.entry;
    top.arrays = read_bytes(entry.folder / kArraysFile, kSourceLimit);
    const fs::path library = entry.folder / kModelLibrary;
    top.module = module_from(top.name, *load<const dut::Blueprint*>(library, kBlueprintSymbol));
    top.opened = top.data->attach(load<dut::SetFinder>(library, "eccsim_set_finder"), *top.module);
    contents.push_back(top.staging.hash(false) + hash_of_files(top.data->quoted()));
    for (const auto& [name, path] : top.opened) contents.back() += hash_of_files({path});
    say(fmt::format(
        "{} ({}): {}", top.name, top.staging.place().file.string(),
        entry.built ? fmt::format("built in {:.1f} s", watch.elapsed().count()) : "cached"));
    add_lines(warnings_, split(read_bytes(entry.folder / kWarningsFile, kSourceLimit), '\n'));
    add_lines(notes_, top.staging.notes);
    if (!top.staging.initialisers.empty()) try_initialisers(top, cache);
    add_lines(notes_, split(read_bytes(entry.folder / kNotesFile, kSourceLimit), '\n'));
  }
}

const UserDesign::Top* UserDesign::top_named(std::string_view name) const {
  for (const Top& top : tops_) {
    if (top.name == name) return &top;
  }
  return nullptr;
}

dut::ModulePtr UserDesign::module(std::string_view name) const {
  if (const vhdl::Entity* entity = entity_named(name)) return entity->module();
  const Top* top = top_named(name);
  return top != nullptr ? top->module : nullptr;
}

SynthesisInput UserDesign::sources(std::string_view name, Seconds time) const {
  if (const vhdl::Entity* entity = entity_named(name)) return entity->synthesized(time);
  const Top* top = top_named(name);
  if (top == nullptr) throw Error("the design has no module {}", name);
  SynthesisInput input{top->staging, top->opened};
  if (!top->arrays.empty()) input.staging = behind_packed_ports(top->staging, top->arrays);
  input.data_files.merge(top->data->named());
  return input;
}

bool UserDesign::sets_parameter(const std::string& setting) const {
  const std::size_t dot = setting.find('.');
  const std::string name = setting.substr(dot + 1);
  const auto is_meant = [&](const std::string& module) {
    return dot == std::string::npos || lowercase(module) == lowercase(setting.substr(0, dot));
  };
  return std::ranges::any_of(entities_,
                             [&](const vhdl::Entity& each) {
                               return is_meant(each.library().name) && each.sets_generic(name);
                             }) ||
         std::ranges::any_of(tops_, [&](const Top& top) {
           return is_meant(top.name) && top.staging.parameters.contains(name);
         });
}

bool UserDesign::reads_files() const {
  return std::ranges::any_of(tops_, [](const Top& top) { return top.data->any(); }) ||
         std::ranges::any_of(entities_, [](const vhdl::Entity& each) {
           return std::ranges::any_of(each.library().files, [](const vhdl::Library::File& file) {
             return lowercase(file.text).find("textio") != std::string::npos;
           });
         });
}

Parameters UserDesign::defaults(std::string_view name) const {
  if (const vhdl::Entity* entity = entity_named(name)) return entity->defaults();
  const Staging& staging = top_named(name)->staging;
  Parameters defaults = staging.defaults;
  for (const auto& [parameter, value] : staging.parameters) defaults.erase(parameter);
  return defaults;
}

std::vector<fs::path> UserDesign::inputs() const {
  std::vector<fs::path> paths = preprocessor_.arguments().lists;
  for (const Top& top : tops_) {
    for (const auto& more : {top.staging.inputs, top.data->quoted()})
      paths.insert(paths.end(), more.begin(), more.end());
    for (const auto& [name, path] : top.opened) paths.push_back(path);
  }
  for (const vhdl::Entity& entity : entities_) {
    for (const vhdl::Library::File& file : entity.library().files) paths.push_back(file.origin);
    paths.insert(paths.end(), entity.library().data_files.begin(),
                 entity.library().data_files.end());
  }
  return paths;
}

std::string UserDesign::with_original_paths(std::string message) const {
  for (const Top& top : tops_) message = top.staging.with_original_paths(std::move(message));
  return message;
}

}  // namespace eccsim::rtl
