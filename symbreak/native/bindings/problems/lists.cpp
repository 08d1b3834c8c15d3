#include "lists.hpp"

#include <algorithm>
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

[[noreturn]] void refuse(size_t clause, const std::string& cause) {
  throw std::invalid_argument("clause at index " + std::to_string(clause) + ": " + cause);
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

void add_clause(Cnf& cnf, nb::handle clause) {
  const size_t index = cnf.size();
  const nb::object items = iterator_of(clause);
  if (!items.is_valid()) refuse(index, "expected a list of integers, found " + type_of(clause));
  for (nb::object item; (item = next_of(items)).is_valid();) {
    const auto literal = as_integer(item);
    if (!literal) refuse(index, "a literal must be an integer, not " + type_of(item));
    if (*literal == 0) refuse(index, "0 is not a literal; leave out the closing 0 of DIMACS");
    if (*literal < -kMaxVariable || *literal > kMaxVariable) {
      refuse(index, "a literal is out of range; the limit is " + counted(kMaxVariable, "variable"));
    }
    if (cnf.literals.size() == kMaxSize) refuse(index, "the limit is " + counted(kMaxSize, "literal"));
    cnf.literals.push_back(static_cast<int32_t>(*literal));
    cnf.variables = std::max(cnf.variables, std::abs(cnf.literals.back()));
  }
  if (index == kMaxSize) refuse(index, "the limit is " + counted(kMaxSize, "clause"));
  cnf.end_clause();
}

}  // namespace

Cnf from_iterables(nb::handle clauses, nb::handle variables) {
  const auto count = as_integer(variables);
  if (!count || *count < 0 || *count > kMaxVariable) {
    throw std::invalid_argument("variables must be an integer from 0 to " + std::to_string(kMaxVariable));
  }
  const nb::object items = iterator_of(clauses);
  if (!items.is_valid()) throw std::invalid_argument("expected a list of clauses, found " + type_of(clauses));
  Cnf cnf;
  cnf.variables = static_cast<int32_t>(*count);
  for (nb::object clause; (clause = next_of(items)).is_valid();) {
    add_clause(cnf, clause);
    if (cnf.size() % 65536 == 0 && PyErr_CheckSignals() != 0) throw nb::python_error();
  }
  return cnf;
}

nb::list to_lists(const Cnf& cnf, size_t start, size_t stop) {
  nb::list clauses;
  for (size_t i = start; i < stop; ++i) {
    nb::list clause;
    for (int32_t literal : cnf[i]) clause.append(literal);
    clauses.append(clause);
  }
  return clauses;
}

}  // namespace symbreak
