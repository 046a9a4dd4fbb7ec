/* Reads a file of an FMU's resources folder, which the host names by a URI. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#endif

/* Returns whether `text` starts with the given lower-case prefix, ignoring case. */
static int starts_with(const char* text, const char* lower_case) {
  while (*text != '\0' && *lower_case != '\0' && tolower((unsigned char)*text) == *lower_case) {
    ++text, ++lower_case;
  }
  return *lower_case == '\0';
}

/* Returns whether `text` starts with a Windows drive, such as "C:". */
static int starts_with_drive(const char* text) {
  return text[0] != '\0' && isalpha((unsigned char)text[0]) && text[1] == ':';
}

/* Returns a pointer to the path within file:/folder, file:///folder or file://host/folder. */
static const char* path_in(const char* uri) {
  const char* path = starts_with(uri, "file:") ? uri + 5 : uri;
  if (starts_with(path, "//")) {
    const char* host = path + 2;
    const char* rest = host + strcspn(host, "/");
#ifdef _WIN32
    /* Windows opens //host/share/folder itself. */
    const int keep_host = rest != host && !starts_with(host, "localhost/");
#else
    /* The binary was loaded from this machine's folders, so the host is this machine. */
    const int keep_host = 0;
#endif
    if (starts_with_drive(host)) {
      path = host;
    } else if (!keep_host) {
      path = rest;
    }
  }
  return path[0] == '/' && starts_with_drive(path + 1) ? path + 1 : path;
}

/* Returns the percent-decoded UTF-8 path of a file in the folder at `uri`. The caller frees it. */
static char* resource_path(const char* uri, const char* name) {
  const char* from = path_in(uri);
  const size_t name_size = strlen(name) + 1;
  char* path = (char*)malloc(strlen(from) + 1 + name_size);
  char* to = path;
  if (path == NULL) {
    return NULL;
  }
  while (*from != '\0') {
    if (from[0] == '%' && isxdigit((unsigned char)from[1]) && isxdigit((unsigned char)from[2])) {
      const char digits[] = {from[1], from[2], '\0'};
      *to++ = (char)strtol(digits, NULL, 16);
      from += 3;
    } else {
      *to++ = *from++;
    }
  }
  *to++ = '/';
  memcpy(to, name, name_size);
  return path;
}

/* Opens a file for reading by its UTF-8 path. Returns null on failure. */
static FILE* open_path(const char* path) {
#ifdef _WIN32
  const int size = MultiByteToWideChar(CP_UTF8, 0, path, -1, NULL, 0);
  wchar_t* wide = (wchar_t*)calloc((size_t)size + 1, sizeof(wchar_t));
  FILE* file = NULL;
  if (wide != NULL && MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, size) > 0) {
    file = _wfopen(wide, L"rb");
  }
  free(wide);
  return file;
#else
  return fopen(path, "rb");
#endif
}

/* Returns the file's bytes followed by a 0, or null on failure. The caller frees them. */
static char* read_resource(const char* uri, const char* name, size_t* size) {
  const long max_size = 1L << 30;
  char* path = resource_path(uri, name);
  FILE* file = path != NULL ? open_path(path) : NULL;
  const long length = file != NULL && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
  char* bytes = NULL;
  if (length >= 0 && length < max_size && fseek(file, 0, SEEK_SET) == 0) {
    *size = (size_t)length;
    bytes = (char*)calloc(*size + 1, 1);
    if (bytes != NULL && fread(bytes, 1, *size, file) != *size) {
      free(bytes);
      bytes = NULL;
    }
  }
  if (file != NULL) {
    (void)fclose(file);
  }
  free(path);
  return bytes;
}
