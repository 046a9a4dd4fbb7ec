// Operations on the population of one run of a metaheuristic. They are in C++ because NumPy is slow
// on rows as short as a design.
//
// A population is a row-major array with `width` values for each member.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace hxopt {

/// Replaces each kept member, and its fitness, by the offered member with the same index, if that
/// one's fitness is no higher.
void keep_better(double* kept, std::span<double> kept_fitness, const double* offered,
                 const double* offered_fitness, std::size_t width);

/// Copies the members that `index` names to `out`. With `by_variable`, `index` has `width` entries
/// for each copy, and each variable is taken from its own member. T is double or std::int64_t.
template <class T>
void pick(const T* population, std::span<const std::int64_t> index, std::size_t width,
          bool by_variable, T* out);

/// The output arrays of `summarise_groups`, each with one entry for each group.
struct GroupSummary {
  std::int64_t* lowest;    ///< the index of the member with the lowest value
  std::int64_t* highest;   ///< the index of the member with the highest value
  std::int64_t* size;      ///< the number of members
  double* lowest_value;    ///< the lowest value, or -inf for an empty group
  double* mean_of_others;  ///< the mean value of all members but the lowest, or 0 if there are none
};

/// Summarises the members' values in `count` groups. labels[i] is the group of member i, from 0 to
/// count - 1.
void summarise_groups(std::span<const double> values, const std::int64_t* labels, std::size_t count,
                      const GroupSummary& out);

/// Whether each entry lies from 0 to count - 1.
bool are_valid_indices(std::span<const std::int64_t> index, std::size_t count);

}  // namespace hxopt
