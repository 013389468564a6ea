#include "import/user_design.hpp"

#include <dlfcn.h>
#include <fmt/ranges.h>

#include <future>

#include "import/gather.hpp"
#include "import/ports.hpp"
#include "import/strobes.hpp"
#include "import/verilation.hpp"
#include "support/encoding.hpp"
#include "support/interrupt.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr const char* kWarningsFile = "warnings";
constexpr const char* kNotesFile = "notes";

template <class Function>
Function load(const fs::path& library, const char* name) {
  void* handle = dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* symbol = handle != nullptr ? dlsym(handle, name) : nullptr;
  if (symbol == nullptr) throw Error("cannot load the built design: {}", dlerror());
  return reinterpret_cast<Function>(symbol);
}

}  // namespace

UserDesign::UserDesign(const Request& request, const std::vector<dut::Interface>& modules)
    : verilator_(find_verilator()),
      preprocessor_(request, verilator_),
      notes_(preprocessor_.arguments().notes) {
  for (const dut::Interface& interface : modules) {
    if (auto staging = stage(preprocessor_, interface.module)) {
      Module& module = modules_.emplace_back(Module{interface, std::move(*staging)});
      module.data.emplace(preprocessor_, module.staging);
    }
  }
  if (modules_.empty()) refuse_empty(modules);
}

void UserDesign::refuse_empty(const std::vector<dut::Interface>& wanted) {
  constexpr std::size_t kMostShown = 8;
  std::vector<std::string> names;
  names.reserve(wanted.size());
  for (const dut::Interface& interface : wanted) names.push_back(interface.module);
  const auto found = modules_in(preprocessor_);
  std::string message = fmt::format("found no module {}", fmt::join(names, " or "));
  if (found.empty()) message += ", nor any other (a folder is searched for .sv, .v, .svh and .vh)";
  std::size_t shown = 0;
  for (const auto& [name, place] : found) {
    if (++shown <= kMostShown) message += fmt::format("\n  {}: defines {}", place.text(), name);
  }
  for (const std::string& note : notes_) message += "\n  " + note;
  throw Error("{}", message);
}

Cache::Entry UserDesign::build_one(const Module& module, const Toolchain& tools,
                                   const Cache& cache) const {
  const std::string key =
      hash_of({tools.identity(), module.staging.hash(true), hash_of_files(module.data->quoted())});
  return cache.get(module.interface.module + "-" + key, [&](const fs::path& folder) {
    Staging staging = module.staging;
    const Verilated verilated = verilate(verilator_, staging, folder);
    check_ports(module.interface, verilated.header, staging);
    std::string binding = binding_of(module.interface);
    if (has_input_logic(folder)) {
      staging = behind_strobes(std::move(staging), module.interface);
      verilate(verilator_, staging, folder);
      binding += "#define ECCSIM_STROBES\n";
    }
    tools.link(binding, cache, folder);
    write_file(folder / kWarningsFile, verilated.warnings);
    write_file(folder / kNotesFile, verilated.notes);
    return std::vector<fs::path>{kModelLibrary, kWarningsFile, kNotesFile};
  });
}

void UserDesign::add_lines(std::vector<std::string>& list,
                           const std::vector<std::string>& lines) const {
  for (const std::string& line : lines) {
    const std::string text = printable(with_original_paths(line));
    if (!line.empty() && std::ranges::count(list, text) == 0) list.push_back(text);
  }
}

void UserDesign::build(const std::function<void(const std::string&)>& say) {
  const Stopwatch watch;
  const Toolchain tools(verilator_);
  const Cache cache;
  if (cache.temporary())
    notes_.emplace_back("the cache folder cannot be written, so this build is not kept");

  std::mutex preprocessing;
  const auto build_somehow = [&](Module& module) {
    try {
      return build_one(module, tools, cache);
    } catch (const Refusal&) {
      throw;
    } catch (const Error& error) {
      // A testbench's binds and declarations must not stop a design that builds without them.
      if (module.staging.extras.empty() || interrupted()) throw;
      const auto extras = module.staging.extras;
      std::unique_lock lock(preprocessing);
      module.staging = stage(preprocessor_, module.interface.module, Extras::without).value();
      lock.unlock();
      for (const Place& place : extras) {
        module.staging.notes.push_back(fmt::format(
            "{}: this bind or declaration was left out, as the design does not build with it: {}",
            place.text(), split(error.what() + std::string("\n"), '\n')[1]));
      }
      return build_one(module, tools, cache);
    }
  };
  std::vector<std::future<Cache::Entry>> builds;
  builds.reserve(modules_.size());
  for (Module& module : modules_)
    builds.push_back(std::async(std::launch::async, build_somehow, std::ref(module)));
  for (const auto& build : builds) build.wait();  // attach() forks, so no thread may be left

  std::vector<std::string> contents = {verilator_.version};
  for (Module& module : modules_) {
    const Cache::Entry entry = builds.at(contents.size() - 1).get();
    const fs::path library = entry.folder / kModelLibrary;
    module.factory = load<dut::Factory>(library, kFactorySymbol);
    const auto data =
        module.data->attach(load<dut::SetFinder>(library, "eccsim_set_finder"), module.factory);
    contents.push_back(module.staging.hash(false) + hash_of_files(module.data->quoted()) +
                       hash_of_files(data));
    say(fmt::format(
        "{} ({}): {}", module.interface.module, module.staging.place().file.string(),
        entry.built ? fmt::format("built in {:.1f} s", watch.elapsed().count()) : "cached"));
    add_lines(warnings_, split(read_bytes(entry.folder / kWarningsFile, kSourceLimit), '\n'));
    add_lines(notes_, module.staging.notes);
    add_lines(notes_, split(read_bytes(entry.folder / kNotesFile, kSourceLimit), '\n'));
  }
  fingerprint_ = hash_of(contents);
}

bool UserDesign::has(std::string_view module) const {
  return std::ranges::any_of(modules_,
                             [&](const Module& m) { return m.interface.module == module; });
}

dut::Factory UserDesign::factory(std::string_view module) const {
  for (const Module& candidate : modules_) {
    if (candidate.interface.module == module) return candidate.factory;
  }
  return nullptr;
}

std::vector<fs::path> UserDesign::inputs() const {
  std::vector<fs::path> paths = preprocessor_.arguments().lists;
  for (const Module& module : modules_) {
    for (const auto& more : {module.staging.inputs, module.data->quoted()})
      paths.insert(paths.end(), more.begin(), more.end());
  }
  return paths;
}

std::string UserDesign::with_original_paths(std::string message) const {
  for (const Module& module : modules_)
    message = module.staging.with_original_paths(std::move(message));
  return message;
}

}  // namespace eccsim::rtl
