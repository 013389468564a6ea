#include "learn/form.hpp"

#include <algorithm>

namespace eccsim::learn {

bool Slot::is_named_by(Hint meaning) const { return std::ranges::count(hints, meaning) != 0; }

std::optional<int> Slot::rank_of(Hint meaning) const {
  std::vector<Hint> all = hints;
  all.insert(all.end(), odd_hints.begin(), odd_hints.end());
  const auto place = std::ranges::find(all, meaning);
  return place == all.end() ? std::nullopt : std::optional<int>(place - all.begin());
}

const Slot* Form::slot(Role role, bool input) const {
  const std::vector<Slot>& slots = input ? inputs : outputs;
  const auto found = std::ranges::find(slots, role, &Slot::role);
  return found == slots.end() ? nullptr : &*found;
}

std::vector<const Slot*> Form::named_slots(const Pin& pin, const Sizes& known) const {
  const Hint meaning = pin.meaning();
  std::vector<const Slot*> slots;
  for (const Slot& slot : pin.is_input ? inputs : outputs) {
    if (slot.rank_of(meaning) && slot.fits(pin.width, known)) slots.push_back(&slot);
  }
  std::ranges::stable_sort(slots, {}, [&](const Slot* slot) {
    return std::pair(slot->role == Role::tied || slot->role == Role::unchecked,
                     slot->rank_of(meaning));
  });
  return slots;
}

std::vector<const Slot*> Form::slots_for(const Pin& pin, const Sizes& known) const {
  if (pin.given()) return {slot(pin.role, pin.is_input)};
  std::vector<const Slot*> slots = named_slots(pin, known);
  if (!slots.empty()) return slots;
  for (const Slot& slot : pin.is_input ? inputs : outputs) {
    if (slot.fits(pin.width, known) && slot.claims(pin.width, known)) slots.push_back(&slot);
  }
  return slots;
}

}  // namespace eccsim::learn
