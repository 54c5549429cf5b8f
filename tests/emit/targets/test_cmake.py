"""The C target inside a user's own CMake project."""

import re
import subprocess
from pathlib import Path

import pytest
from msgspec.structs import replace

import fogsmith

PAGE = (Path(__file__).parents[3] / "docs/targets/c.md").read_text()
PROJECT = """
cmake_minimum_required(VERSION 3.20)
project(wearable C CXX)
add_compile_options(-Wall -Wextra -Wconversion -pedantic -Werror)
add_executable(firmware main.cpp detector.c)
{documented}
add_subdirectory("detectors/the other")
target_link_libraries(firmware PRIVATE fog_p01_selftest fog_p02_selftest)
"""
MAIN = """
#include "fog_p01_selftest.h"
#include "fog_p02_selftest.h"
extern "C" bool imu_read(int16_t *, uint16_t) { return false; }
extern "C" void cue_set(bool) {}
int main() {
    static fog_p01_state_t one;
    static fog_p02_state_t two;
    fog_p01_selftest_failure_t first;
    fog_p02_selftest_failure_t second;
    return (fog_p01_selftest(&one, &first) && fog_p02_selftest(&two, &second)) ? 0 : 1;
}
"""
ARM = [
    "-DCMAKE_SYSTEM_NAME=Generic",
    "-DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY",
    "-DCMAKE_C_COMPILER=arm-none-eabi-gcc",
    "-DCMAKE_C_FLAGS=-mthumb -mcpu=cortex-m0plus -Os -ffreestanding",
]


def block(language):
    return re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]


@pytest.fixture(scope="module")
def project(stored, tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    fogsmith.generate(replace(stored("trees"), patient="P01"), folder / "detectors/P01")
    other = replace(stored("freeze-index"), patient="P02")
    fogsmith.generate(other, folder / "detectors/the other")
    (folder / "CMakeLists.txt").write_text(PROJECT.format(documented=block("cmake")))
    (folder / "detector.c").write_text(block("c"))
    (folder / "main.cpp").write_text(MAIN)
    return folder


@pytest.fixture
def cmake(tool, tmp_path):
    def build(source, *flags):
        for words in (["-S", source, "-B", tmp_path, *flags], ["--build", tmp_path]):
            done = subprocess.run([tool("cmake"), *words], capture_output=True, text=True)
            assert (done.returncode, done.stderr) == (0, "")
        return tmp_path

    return build


def test_two_patients_and_the_documented_loop_make_one_program(project, cmake):
    assert subprocess.run([cmake(project) / "firmware"]).returncode == 0


def test_they_link_for_a_cortex_m0_with_no_libc(project, cmake, tool):
    flags = [
        "-DCMAKE_CXX_COMPILER=arm-none-eabi-g++",
        "-DCMAKE_CXX_FLAGS=-mthumb -mcpu=cortex-m0plus -ffreestanding -fno-exceptions",
        "-DCMAKE_EXE_LINKER_FLAGS=-nostdlib -Wl,-e,main",
        "-DCMAKE_CXX_STANDARD_LIBRARIES=-lgcc",
    ]
    nm = tool("arm-none-eabi-nm")
    symbols = subprocess.check_output([nm, cmake(project, *ARM, *flags) / "firmware"], text=True)
    assert {"fog_p01_feed", "fog_p02_push", "run_detector"} <= set(symbols.split())


def test_on_its_own_the_folder_cross_compiles_to_a_library(project, cmake, tool):
    tool("arm-none-eabi-gcc")
    assert (cmake(project / "detectors/P01", *ARM) / "libfog_p01.a").is_file()


def test_ctest_runs_the_selftest_and_fails_with_it(stored, cmake, tool, tmp_path_factory):
    folder = tmp_path_factory.mktemp("alone")
    fogsmith.generate(replace(stored("freeze-index"), patient="p"), folder)
    ctest = [tool("ctest"), "--no-tests=error", "--test-dir"]
    assert subprocess.run([*ctest, cmake(folder)], capture_output=True).returncode == 0
    source = folder / "src/fog_p.c"
    source.write_text(source.read_text().replace("(band + 64)", "(band + 999)"))
    assert subprocess.run([*ctest, cmake(folder)], capture_output=True).returncode != 0
