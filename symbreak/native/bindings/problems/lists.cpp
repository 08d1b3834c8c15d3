#include "lists.hpp"

#include <algorithm>
#include <array>
#include <climits>
#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <string>

#include "symbreak/native/files/messages.hpp"

namespace nb = nanobind;

namespace symbreak {
namespace {

std::string type_of(nb::handle value) { return Py_TYPE(value.ptr())->tp_name; }

// Where in the caller's list something stands.
struct Place {
  const char* noun;
  size_t index;
};

[[noreturn]] void refuse(Place place, const std::string& cause) {
  throw std::invalid_argument(std::string(place.noun) + " at index " + std::to_string(place.index) + ": " +
                              cause);
}

// Lets any pending error but a TypeError through: it comes from the caller's own code, or from Ctrl-C.
void clear_type_error() {
  if (!PyErr_ExceptionMatches(PyExc_TypeError)) throw nb::python_error();
  PyErr_Clear();
}

// Anything with __index__ counts, as numpy's integers do, but not bool. Saturates at 64 bits.
std::optional<long long> as_integer(nb::handle value) {
  if (PyBool_Check(value.ptr())) return std::nullopt;
  int overflow = 0;
  const long long number = PyLong_AsLongLongAndOverflow(value.ptr(), &overflow);
  if (overflow) return overflow * LLONG_MAX;
  if (number != -1 || !PyErr_Occurred()) return number;
  clear_type_error();
  return std::nullopt;
}

// Null if the value is not iterable, or is text: the items of bytes would pass for literals.
nb::object iterator_of(nb::handle value) {
  PyObject* const object = value.ptr();
  if (PyUnicode_Check(object) || PyBytes_Check(object) || PyByteArray_Check(object)) return {};
  nb::object iterator = nb::steal(PyObject_GetIter(object));
  if (!iterator.is_valid()) clear_type_error();
  return iterator;
}

nb::object next_of(nb::handle iterator) {
  nb::object item = nb::steal(PyIter_Next(iterator.ptr()));
  if (!item.is_valid() && PyErr_Occurred()) throw nb::python_error();
  return item;
}

template <class Take>
void for_each_item(nb::handle list, Place place, const char* items, Take take) {
  const nb::object iterator = iterator_of(list);
  if (!iterator.is_valid())
    refuse(place, std::string("expected a list of ") + items + ", found " + type_of(list));
  for (nb::object item; (item = next_of(iterator)).is_valid();) take(item);
}

template <class Take>
void for_each_row(nb::handle rows, const char* noun, Take take) {
  const nb::object iterator = iterator_of(rows);
  if (!iterator.is_valid()) {
    throw std::invalid_argument(std::string("expected a list of ") + noun + "s, found " + type_of(rows));
  }
  Place place{noun, 0};
  for (nb::object row; (row = next_of(iterator)).is_valid();) {
    if (place.index == kMaxSize) refuse(place, "the limit is " + counted(kMaxSize, noun));
    take(row, place);
    if (++place.index % 65536 == 0 && PyErr_CheckSignals() != 0) throw nb::python_error();
  }
}

template <size_t kCount>
std::array<nb::object, kCount> fields_of(nb::handle tuple, Place place, const char* shape) {
  std::array<nb::object, kCount> fields;
  const nb::object iterator = iterator_of(tuple);
  bool complete = iterator.is_valid();
  for (nb::object& field : fields) {
    if (complete) field = next_of(iterator);
    complete = field.is_valid();
  }
  if (!complete || next_of(iterator).is_valid()) refuse(place, std::string("expected ") + shape);
  return fields;
}

void add_literal(Cnf& cnf, nb::handle item, Place place) {
  const auto literal = as_integer(item);
  if (!literal) refuse(place, "a literal must be an integer, not " + type_of(item));
  if (*literal == 0) refuse(place, "0 is not a literal; leave out the closing 0 of DIMACS");
  if (*literal < -kMaxVariable || *literal > kMaxVariable) {
    refuse(place, "a literal is out of range; the limit is " + counted(kMaxVariable, "variable"));
  }
  if (cnf.literals.size() == kMaxSize) refuse(place, "the limit is " + counted(kMaxSize, "literal"));
  cnf.literals.push_back(static_cast<int32_t>(*literal));
  cnf.variables = std::max(cnf.variables, std::abs(cnf.literals.back()));
}

void add_clause(Cnf& cnf, nb::handle clause, Place place) {
  for_each_item(clause, place, "integers", [&](nb::handle item) { add_literal(cnf, item, place); });
  cnf.end_clause();
}

Integer weight_of(nb::handle item, Place place) {
  const auto number = as_integer(item);
  if (!number) refuse(place, "a weight or bound must be an integer, not " + type_of(item));
  if (std::llabs(*number / 2) < LLONG_MAX / 2) return *number;
  const nb::int_ exact(item);
  // More bits than this are too many digits, and Python may refuse to print them.
  const bool printable = nb::cast<size_t>(exact.attr("bit_length")()) <= 4 * kMaxDigits;
  const std::string digits = printable ? nb::str(nb::handle(exact)).c_str() : "";
  if (!printable || digits.size() - digits.starts_with('-') > kMaxDigits) {
    refuse(place, "a weight or bound is too large; the limit is " + counted(kMaxDigits, "digit"));
  }
  return *Integer::parse(digits);
}

constexpr std::array<const char*, 3> kRelations{">=", "<=", "="};

nb::list to_list(std::span<const int32_t> literals) {
  nb::list list;
  for (int32_t literal : literals) list.append(literal);
  return list;
}

}  // namespace

Cnf from_iterables(nb::handle clauses, nb::handle variables) {
  const auto count = as_integer(variables);
  if (!count || *count < 0 || *count > kMaxVariable) {
    throw std::invalid_argument("variables must be an integer from 0 to " + std::to_string(kMaxVariable));
  }
  Cnf cnf;
  cnf.variables = static_cast<int32_t>(*count);
  for_each_row(clauses, "clause", [&](nb::handle clause, Place place) { add_clause(cnf, clause, place); });
  return cnf;
}

Sums sums_from(nb::handle rows) {
  Sums sums;
  for_each_row(rows, "constraint", [&](nb::handle row, Place place) {
    const auto [terms, relation, bound] = fields_of<3>(row, place, "terms, a relation and a bound");
    for_each_item(terms, place, "terms", [&](nb::handle term) {
      const auto [weight, literal] = fields_of<2>(term, place, "each term to be a weight and a literal");
      sums.weights.push_back(weight_of(weight, place));
      add_literal(sums.rows, literal, place);
    });
    const nb::handle given = relation;
    const auto known =
        std::ranges::find_if(kRelations, [&](const char* name) { return nb::str(name).equal(given); });
    if (known == kRelations.end()) refuse(place, "the relation must be '>=', '<=' or '='");
    sums.end_row(static_cast<Relation>(known - kRelations.begin()), weight_of(bound, place));
  });
  return sums;
}

Costs costs_from(nb::handle terms, bool maximise) {
  Costs costs;
  costs.maximise = maximise;
  for_each_row(terms, "cost", [&](nb::handle term, Place place) {
    const auto [weight, clause] = fields_of<2>(term, place, "a weight and a clause");
    costs.weights.push_back(weight_of(weight, place));
    add_clause(costs.clauses, clause, place);
    if (costs.clauses[place.index].size() > 1 && (maximise || costs.weights.back() < 0)) {
      refuse(place, "a soft clause of two literals or more cannot be a gain");
    }
  });
  return costs;
}

nb::object to_python(const Integer& number) {
  if (number.is_small()) return nb::int_(number.small());
  return nb::int_(nb::str(number.text().c_str()));
}

nb::list to_lists(const Cnf& cnf, size_t start, size_t stop) {
  nb::list clauses;
  for (size_t i = start; i < stop; ++i) clauses.append(to_list(cnf[i]));
  return clauses;
}

nb::list to_lists(const Sums& sums, size_t start, size_t stop) {
  nb::list rows;
  for (size_t i = start; i < stop; ++i) {
    nb::list terms;
    for (size_t k = sums.rows.starts[i]; k < sums.rows.starts[i + 1]; ++k) {
      terms.append(nb::make_tuple(to_python(sums.weights[k]), sums.rows.literals[k]));
    }
    rows.append(
        nb::make_tuple(terms, kRelations[static_cast<int>(sums.relations[i])], to_python(sums.bounds[i])));
  }
  return rows;
}

nb::list to_lists(const Costs& costs, size_t start, size_t stop) {
  nb::list terms;
  for (size_t i = start; i < stop; ++i) {
    terms.append(nb::make_tuple(to_python(costs.weights[i]), to_list(costs.clauses[i])));
  }
  return terms;
}

}  // namespace symbreak
