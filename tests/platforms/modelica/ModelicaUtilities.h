/* The functions that every Modelica tool gives to external code, as far as we use them. */
#pragma once

void ModelicaFormatMessage(const char *format, ...);
void ModelicaFormatWarning(const char *format, ...);
void ModelicaFormatError(const char *format, ...); /* does not return */
