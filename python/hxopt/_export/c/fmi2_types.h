/* The types of the FMI 2.0 binary interface. An importer that compiles these sources has the
   standard's own headers. Define HXOPT_WITHOUT_FMI_HEADERS to build a shared library without them.
 */
#ifndef HXOPT_FMI2_TYPES_H
#define HXOPT_FMI2_TYPES_H

#ifndef HXOPT_WITHOUT_FMI_HEADERS
#include "fmi2Functions.h"
#else
#include <stddef.h>

#ifdef _WIN32
#define FMI2_Export __declspec(dllexport)
#else
#define FMI2_Export __attribute__((visibility("default")))
#endif

typedef void* fmi2Component;
typedef void* fmi2FMUstate;
typedef unsigned int fmi2ValueReference;
typedef int fmi2StatusKind;
typedef enum { fmi2OK, fmi2Warning, fmi2Discard, fmi2Error } fmi2Status;
typedef enum { fmi2ModelExchange, fmi2CoSimulation } fmi2Type;

typedef struct {
  void (*logger)(void* environment, const char* instance, fmi2Status status, const char* category,
                 const char* format, ...);
  void* (*allocateMemory)(size_t count, size_t size);
  void (*freeMemory)(void* memory);
  void (*stepFinished)(void* environment, fmi2Status status);
  void* componentEnvironment;
} fmi2CallbackFunctions;

typedef struct {
  int newDiscreteStatesNeeded;
  int terminateSimulation;
  int nominalsOfContinuousStatesChanged;
  int valuesOfContinuousStatesChanged;
  int nextEventTimeDefined;
  double nextEventTime;
} fmi2EventInfo;
#endif

#endif
