// Just enough JSON to read fusim's messages, so that the starter needs no library. It trusts its input to be valid.
// Any JSON library, such as nlohmann/json, can take its place.
#pragma once
#include <cstdlib>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

struct Json {
  double number = 0;              // true is 1; false and null are 0
  std::string text;               // escapes stay as they were written, so equal texts still compare equal
  std::vector<Json> items;        // of a list, or the values of an object
  std::vector<std::string> keys;  // of an object

  static Json parse(const std::string& line) {
    const char* at = line.c_str();
    return read(at);
  }

  // A member of an object; null if it is absent.
  const Json* find(const std::string& key) const {
    for (size_t i = 0; i < keys.size(); i++)
      if (keys[i] == key) return &items[i];
    return nullptr;
  }

  // A member that must be there.
  const Json& operator[](const char* key) const {
    if (const Json* member = find(key)) return *member;
    throw std::runtime_error(std::string("the message has no key '") + key + "'");
  }

  // A member's number.
  double operator()(const char* key) const { return (*this)[key].number; }

 private:
  static void skip(const char*& at) {
    while (*at == ' ' || *at == '\t' || *at == '\r' || *at == ',' || *at == ':') at++;
  }

  static Json read(const char*& at) {
    Json value;
    skip(at);
    if (*at == '{' || *at == '[') {
      bool isObject = *at++ == '{';
      for (skip(at); *at != '}' && *at != ']'; skip(at)) {
        if (isObject) value.keys.push_back(read(at).text);
        value.items.push_back(read(at));
      }
      at++;
    } else if (*at == '"') {
      const char* start = ++at;
      while (*at && *at != '"') at += *at == '\\' && at[1] ? 2 : 1;
      value.text.assign(start, at);
      if (*at) at++;
    } else if (*at == 't' || *at == 'f' || *at == 'n') {
      value.number = *at == 't';
      while (*at >= 'a' && *at <= 'z') at++;
    } else {
      char* end;
      value.number = std::strtod(at, &end);
      if (end == at) throw std::runtime_error("the line is not JSON");
      at = end;
    }
    return value;
  }
};
