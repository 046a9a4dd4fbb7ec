// These helpers read and write the lines of an exported model. Each line is a keyword, followed by
// words or numbers.
#pragma once

#include <cstddef>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

namespace hxopt {

/// Returns a line with these numbers after the keyword. Each number reads back as the same double.
std::string line_of(const std::string& keyword, const std::vector<double>& numbers);

/// Returns a word from the user's text in quotes, made safe to show in a message.
std::string quoted_word(const std::string& word);

/// Reads a text line by line and word by word, skipping blank lines and comments. Each function
/// throws InputError if the text lacks what is asked for.
class LineReader {
 public:
  explicit LineReader(const std::string& text);

  /// The version of the format. The caller sets it after reading the first line.
  int version = 0;

  [[nodiscard]] std::size_t line_number() const { return line_number_; }

  /// Starts the next line and returns its keyword, or "" at the end of the text.
  std::string keyword();
  /// Starts the next line if it has this keyword, and returns whether it did so.
  bool accept(const std::string& wanted);
  /// Starts the next line, which must have this keyword.
  LineReader& expect(const std::string& wanted);

  // The functions below continue within the current line.
  bool has_more();
  bool next_starts_with(char letter) { return has_more() && words_.peek() == letter; }
  std::string word();
  double number();
  /// Returns the rest of the line as text.
  std::string rest_of_line();
  /// Returns the rest of the line as numbers.
  std::vector<double> numbers();

 private:
  /// The whole text, the current line, and the word that is being converted to a number.
  std::istringstream text_, words_, digits_;
  std::optional<std::string>
      pending_keyword_;  ///< the keyword that `accept` read but did not match
  std::size_t line_number_ = 0;
};

}  // namespace hxopt
