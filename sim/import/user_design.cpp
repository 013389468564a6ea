#include "import/user_design.hpp"

#include <dlfcn.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <future>

#include "import/ports.hpp"
#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr const char* kWarningsFile = "warnings";

// A macro that a module never names must not cost it a new build.
std::vector<std::string> defines_for(const Staging& staging, const Sources& sources) {
  std::vector<std::string> defines = sources.defines;
  if (!sources.include_dirs.empty() || !sources.verilator_args.empty()) return defines;
  std::string text;
  for (const StagedFile& file : staging.files) text += file.text;
  for (const std::string& define : defines)
    text += define.substr(std::min(define.find('='), define.size()));
  if (text.find("``") != std::string::npos) return defines;  // names may be pasted together
  std::erase_if(defines, [&](const std::string& define) {
    return text.find(define.substr(0, define.find('='))) == std::string::npos;
  });
  return defines;
}

std::vector<std::string> verilator_options(const Staging& staging, const Sources& sources) {
  std::vector<std::string> options;
  for (const std::string& define : defines_for(staging, sources)) options.push_back("-D" + define);
  for (const fs::path& folder : sources.include_dirs)
    options.push_back("-I" + fs::absolute(folder).string());
  options.insert(options.end(), sources.verilator_args.begin(), sources.verilator_args.end());
  return options;
}

std::string content_of(const Staging& staging, const Sources& sources) {
  std::vector<std::string> pieces = staging.compile_order;
  for (const StagedFile& file : staging.files) pieces.push_back(file.text);
  pieces.push_back(hash_of(defines_for(staging, sources)));
  pieces.push_back(hash_of(sources.verilator_args));
  return hash_of(pieces);
}

dut::Factory load(const fs::path& library) {
  void* handle = dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* symbol = handle != nullptr ? dlsym(handle, kFactorySymbol) : nullptr;
  if (symbol == nullptr) throw Error("cannot load the built design: {}", dlerror());
  return reinterpret_cast<dut::Factory>(symbol);
}

}  // namespace

UserDesign::UserDesign(const Request& request, const std::vector<dut::Interface>& modules)
    : library_(collect_sources(request)), notes_(library_.sources().notes) {
  for (const dut::Interface& interface : modules) {
    if (auto staging = stage(library_, interface.module))
      modules_.push_back({interface, std::move(*staging)});
  }
  if (modules_.empty()) refuse_empty(modules);
  for (const Module& module : modules_)
    notes_.insert(notes_.end(), module.staging.notes.begin(), module.staging.notes.end());
}

void UserDesign::refuse_empty(const std::vector<dut::Interface>& wanted) const {
  constexpr std::size_t kMostShown = 8;
  std::vector<std::string> names;
  names.reserve(wanted.size());
  for (const dut::Interface& interface : wanted) names.push_back(interface.module);
  std::string message = fmt::format("found no module {} in {}", fmt::join(names, " or "),
                                    counted(library_.files().size(), "source file"));
  if (library_.files().empty()) message += " (a folder is searched for .sv, .v, .svh and .vh)";
  std::size_t shown = 0;
  for (const File& file : library_.files()) {
    for (const Unit& unit : file.scan.units) {
      if (unit.package || ++shown > kMostShown) continue;
      message += fmt::format("\n  {}: defines {}", file.where(unit.span.begin), unit.name);
    }
  }
  for (const std::string& note : notes_) message += "\n  " + note;
  throw Error("{}", message);
}

void UserDesign::build(const std::function<void(const std::string&)>& say) {
  const Stopwatch watch;
  const Toolchain tools;
  const Cache cache;
  if (cache.temporary())
    notes_.emplace_back("the cache folder cannot be written, so this build is not kept");
  verilator_version_ = tools.verilator_version();

  const auto build_one = [&](const Module& module) {
    const std::string& name = module.interface.module;
    const auto options = verilator_options(module.staging, library_.sources());
    const std::string key = hash_of(
        {tools.identity(), content_of(module.staging, library_.sources()), hash_of(options)});
    return cache.get(name + "-" + key, [&](const fs::path& folder) {
      auto verilated = tools.verilate(module.staging, name, options, folder);
      check_ports(module.interface, verilated.header, module.staging);
      tools.link(module.interface, cache, folder);
      write_file(folder / kWarningsFile, verilated.warnings);
      verilated.outside_inputs.insert(verilated.outside_inputs.end(),
                                      {kModelLibrary, kWarningsFile});
      return verilated.outside_inputs;
    });
  };
  std::vector<std::future<Cache::Entry>> builds;
  builds.reserve(modules_.size());
  for (const Module& module : modules_)
    builds.push_back(std::async(std::launch::async, build_one, std::cref(module)));

  std::vector<std::string> contents;
  for (std::size_t i = 0; i < modules_.size(); ++i) {
    Module& module = modules_[i];
    const Cache::Entry entry = builds[i].get();
    module.factory = load(entry.folder / kModelLibrary);
    contents.push_back(content_of(module.staging, library_.sources()) + entry.outside_inputs);
    say(fmt::format(
        "{} ({}): {}", module.interface.module, module.staging.top_file->path.string(),
        entry.built ? fmt::format("built in {:.1f} s", watch.elapsed().count()) : "cached"));
    for (const std::string& line :
         split(read_bytes(entry.folder / kWarningsFile, kSourceLimit), '\n')) {
      const std::string warning = printable(with_original_paths(line));
      if (!line.empty() && std::ranges::count(warnings_, warning) == 0)
        warnings_.push_back(warning);
    }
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
  std::vector<fs::path> paths = library_.sources().lists;
  for (const File& file : library_.files()) paths.push_back(file.path);
  return paths;
}

std::string UserDesign::with_original_paths(std::string message) const {
  for (const Module& module : modules_)
    message = module.staging.with_original_paths(std::move(message));
  return message;
}

}  // namespace eccsim::rtl
