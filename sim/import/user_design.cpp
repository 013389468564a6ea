#include "import/user_design.hpp"

#include <dlfcn.h>

#include <future>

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

UserDesign::UserDesign(const Request& request)
    : verilator_(find_verilator()),
      preprocessor_(request, verilator_),
      notes_(preprocessor_.arguments().notes) {}

Names UserDesign::modules_inside(const std::string& name) {
  try {
    const Preprocessed text = gather(preprocessor_, name, Extras::without);
    return Selection(text.sources, name, Extras::without).modules();
  } catch (const Error&) {
    throw_if_interrupted();
    return {};
  }
}

bool UserDesign::add(const std::string& name, const std::optional<dut::Interface>& interface) {
  if (top_named(name) != nullptr) return true;
  auto staging = stage(preprocessor_, name);
  if (!staging) return false;
  Top& top = tops_.emplace_back(Top{interface, std::move(*staging)});
  top.data.emplace(preprocessor_, top.staging);
  return true;
}

Cache::Entry UserDesign::build_one(const Top& top, const Toolchain& tools,
                                   const Cache& cache) const {
  const std::string key =
      hash_of({tools.identity(), top.staging.hash(true), hash_of_files(top.data->quoted()),
               top.interface ? "fixed" : ""});
  return cache.get(marked(top.staging.module) + "-" + key, [&](const fs::path& folder) {
    Staging staging = top.staging;
    const Verilated verilated = verilate(verilator_, staging, folder);
    if (top.interface) check_ports(*top.interface, verilated.header, staging);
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
  const auto build_somehow = [&](Top& top) {
    try {
      return build_one(top, tools, cache);
    } catch (const Refusal&) {
      throw;
    } catch (const Error& error) {
      // A testbench's binds and declarations must not stop a design that builds without them.
      if (top.staging.extras.empty() || interrupted()) throw;
      const auto extras = top.staging.extras;
      std::unique_lock lock(preprocessing);
      top.staging = stage(preprocessor_, top.staging.module, Extras::without).value();
      lock.unlock();
      for (const Place& place : extras) {
        top.staging.notes.push_back(fmt::format(
            "{}: this bind or declaration was left out, as the design does not build with it: {}",
            place.text(), split(error.what() + std::string("\n"), '\n')[1]));
      }
      return build_one(top, tools, cache);
    }
  };
  std::vector<std::future<Cache::Entry>> builds;
  builds.reserve(tops_.size());
  for (Top& top : tops_)
    builds.push_back(std::async(std::launch::async, build_somehow, std::ref(top)));
  for (const auto& build : builds) build.wait();  // attach() forks, so no thread may be left

  std::vector<std::string> contents = {verilator_.version};
  for (Top& top : tops_) {
    const Cache::Entry entry = builds.at(contents.size() - 1).get();
    const fs::path library = entry.folder / kModelLibrary;
    top.module =
        module_from(top.staging.module, *load<const dut::Blueprint*>(library, kBlueprintSymbol));
    top.opened = top.data->attach(load<dut::SetFinder>(library, "eccsim_set_finder"), *top.module);
    contents.push_back(top.staging.hash(false) + hash_of_files(top.data->quoted()));
    for (const auto& [name, path] : top.opened) contents.back() += hash_of_files({path});
    say(fmt::format(
        "{} ({}): {}", top.staging.module, top.staging.place().file.string(),
        entry.built ? fmt::format("built in {:.1f} s", watch.elapsed().count()) : "cached"));
    add_lines(warnings_, split(read_bytes(entry.folder / kWarningsFile, kSourceLimit), '\n'));
    add_lines(notes_, top.staging.notes);
    add_lines(notes_, split(read_bytes(entry.folder / kNotesFile, kSourceLimit), '\n'));
  }
  fingerprint_ = hash_of(contents);
}

const UserDesign::Top* UserDesign::top_named(std::string_view name) const {
  for (const Top& top : tops_) {
    if (top.staging.module == name) return &top;
  }
  return nullptr;
}

dut::ModulePtr UserDesign::module(std::string_view name) const {
  const Top* top = top_named(name);
  return top != nullptr ? top->module : nullptr;
}

SynthesisInput UserDesign::sources(std::string_view name) const {
  const Top* top = top_named(name);
  if (top == nullptr) throw Error("the design has no module {}", name);
  SynthesisInput input{top->staging, top->opened};
  input.data_files.merge(top->data->named());
  return input;
}

bool UserDesign::sets_parameter(const std::string& name) const {
  return std::ranges::any_of(tops_,
                             [&](const Top& top) { return top.staging.parameters.contains(name); });
}

std::vector<fs::path> UserDesign::inputs() const {
  std::vector<fs::path> paths = preprocessor_.arguments().lists;
  for (const Top& top : tops_) {
    for (const auto& more : {top.staging.inputs, top.data->quoted()})
      paths.insert(paths.end(), more.begin(), more.end());
  }
  return paths;
}

std::string UserDesign::with_original_paths(std::string message) const {
  for (const Top& top : tops_) message = top.staging.with_original_paths(std::move(message));
  return message;
}

}  // namespace eccsim::rtl
