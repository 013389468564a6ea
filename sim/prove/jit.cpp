// The interpreter loads and stores every net. Here the whole sieve is one loop body without
// branches, which takes one vector of lanes from the inputs to the result and keeps most nets in
// registers. lut.cpp chooses the instructions, allocate.cpp their registers, and AsmJit encodes
// them.
#include "prove/jit.hpp"

#include "prove/allocate.hpp"

#ifdef ECCSIM_HAS_ASMJIT
#include <asmjit/x86.h>
#endif

namespace eccsim::prove {

struct Jit::Code {
  using Function = void (*)(const Lanes* table, const std::int32_t* masks, Lanes* spills,
                            Lanes* result, std::uint64_t count);
#ifdef ECCSIM_HAS_ASMJIT
  asmjit::JitRuntime runtime;  // owns the function's memory
#endif
  Function function = nullptr;
  std::size_t spill_bytes = 0;
  bool inverted = false;
};

#ifdef ECCSIM_HAS_ASMJIT
namespace {

namespace x86 = asmjit::x86;

struct InstructionSet {
  std::uint32_t vector_bytes;
  std::uint32_t registers;
  bool ternary;
  asmjit::InstId move, and_op, and_not, or_op, xor_op;
};

constexpr InstructionSet kAvx2 = {.vector_bytes = 32,
                                  .registers = 16,
                                  .ternary = false,
                                  .move = x86::Inst::kIdVmovdqa,
                                  .and_op = x86::Inst::kIdVpand,
                                  .and_not = x86::Inst::kIdVpandn,
                                  .or_op = x86::Inst::kIdVpor,
                                  .xor_op = x86::Inst::kIdVpxor};
constexpr InstructionSet kAvx512 = {.vector_bytes = 64,
                                    .registers = 32,
                                    .ternary = true,
                                    .move = x86::Inst::kIdVmovdqa32,
                                    .and_op = x86::Inst::kIdVpandd,
                                    .and_not = x86::Inst::kIdVpandnd,
                                    .or_op = x86::Inst::kIdVpord,
                                    .xor_op = x86::Inst::kIdVpxord};

// Writes a Code::Function. The System V convention lets it overwrite its arguments and every vector
// register.
class Emitter final : private asmjit::ErrorHandler {
public:
  Emitter(asmjit::CodeHolder& holder, const InstructionSet& set) : assembler_(&holder), set_(set) {
    assembler_.setErrorHandler(this);
    assembler_.addDiagnosticOptions(asmjit::DiagnosticOptions::kValidateAssembler);
  }

  /// False if any instruction was refused.
  bool write(const std::vector<Instruction>& instructions) {
    const asmjit::Label next_vector = assembler_.newLabel();
    assembler_.endbr64();
    assembler_.bind(next_vector);
    for (const Instruction& instruction : instructions) write(instruction);
    assembler_.emit(set_.move, x86::ptr(kResult), operand(instructions.back().to));
    assembler_.add(kTable, set_.vector_bytes);
    assembler_.add(kResult, set_.vector_bytes);
    assembler_.sub(kCount, 8 * set_.vector_bytes);
    assembler_.jg(next_vector);
    assembler_.vzeroupper();
    assembler_.ret();
    return !failed_;
  }

private:
  static constexpr x86::Gp kTable = x86::rdi;
  static constexpr x86::Gp kMasks = x86::rsi;
  static constexpr x86::Gp kSpills = x86::rdx;
  static constexpr x86::Gp kResult = x86::rcx;
  static constexpr x86::Gp kCount = x86::r8;

  void handleError(asmjit::Error, const char*, asmjit::BaseEmitter*) override { failed_ = true; }

  static x86::Mem element(const x86::Gp& array, std::size_t index, std::size_t bytes) {
    return x86::ptr(array, static_cast<std::int32_t>(index * bytes));
  }

  [[nodiscard]] asmjit::Operand operand(Location location) const {
    if (location.in_memory) return element(kSpills, location.number, set_.vector_bytes);
    if (set_.vector_bytes == kAvx512.vector_bytes) return x86::zmm(location.number);
    return x86::ymm(location.number);
  }

  void write(const Instruction& instruction) {
    const asmjit::Operand to = operand(instruction.to);
    const asmjit::Operand a = operand(instruction.a);
    const asmjit::Operand b = operand(instruction.b);
    switch (instruction.kind) {
      case Instruction::Kind::input:
        assembler_.emit(x86::Inst::kIdVpbroadcastd, to,
                        element(kMasks, instruction.input, sizeof(std::int32_t)));
        assembler_.emit(set_.xor_op, to, to, element(kTable, instruction.input, sizeof(Lanes)));
        break;
      case Instruction::Kind::move: assembler_.emit(set_.move, to, b); break;
      case Instruction::Kind::and_op: assembler_.emit(set_.and_op, to, a, b); break;
      case Instruction::Kind::and_not: assembler_.emit(set_.and_not, to, a, b); break;
      case Instruction::Kind::or_op: assembler_.emit(set_.or_op, to, a, b); break;
      case Instruction::Kind::xor_op: assembler_.emit(set_.xor_op, to, a, b); break;
      case Instruction::Kind::ternary:
        assembler_.emit(x86::Inst::kIdVpternlogd, to, a, b, asmjit::Imm(instruction.table));
        break;
    }
  }

  x86::Assembler assembler_;
  const InstructionSet& set_;
  bool failed_ = false;
};

}  // namespace

std::optional<Jit> Jit::compile(const Sieve& sieve, Vectors vectors) {
  // The code is fetched anew for every vector, and with half as many gates again it is no faster
  // than the interpreter. The limit also keeps each offset within 32 bits.
  constexpr std::size_t kMostNodes = 10'000;
  if (vectors == Vectors::portable || sieve.suspect <= kTrue || sieve.circuit.size() > kMostNodes)
    return std::nullopt;
  const InstructionSet& set = vectors == Vectors::avx512 ? kAvx512 : kAvx2;
  const LutNetwork network = map_to_luts(sieve, set.ternary);
  const Allocation allocation = allocate_registers(network.luts, set.registers);
  const auto code = std::make_shared<Code>();
  code->spill_bytes = std::size_t{allocation.slots} * set.vector_bytes;
  code->inverted = network.inverted;
  asmjit::CodeHolder holder;
  if (holder.init(code->runtime.environment()) != asmjit::kErrorOk ||
      !Emitter(holder, set).write(allocation.instructions) ||
      code->runtime.add(&code->function, &holder) != asmjit::kErrorOk)
    return std::nullopt;
  return Jit(code);
}
#else
std::optional<Jit> Jit::compile(const Sieve&, Vectors) { return std::nullopt; }
#endif

Jit::Jit(std::shared_ptr<const Code> code)
    : code_(std::move(code)), spills_(code_->spill_bytes / sizeof(Lanes) + 1) {}

// Clang's sanitizer looks for a type before the function's first byte, where nothing may be mapped.
#ifdef __clang__
[[clang::no_sanitize("function")]]
#endif
const Lanes&
Jit::run(const Batch& batch) {
  code_->function(batch.table, batch.masks, spills_.data(), &suspects_, batch.count);
  if (code_->inverted) {
    for (std::uint64_t& word : suspects_.words) word = ~word;
  }
  return suspects_;
}

}  // namespace eccsim::prove
