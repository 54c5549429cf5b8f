#pragma once
#include <Arduino.h>

UsbSerial Serial;
