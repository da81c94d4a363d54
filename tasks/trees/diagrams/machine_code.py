"""Compiles a kernel with Numba, into an object file that needs nothing of Numba to run."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import llvmlite.binding as llvm
import numba
from numba.extending import register_jitable


def compile_kernel(
    function: Callable[..., int],
    elements: Sequence[str | None],
    parts: Sequence[Callable[..., Any]],
    symbol: str,
    machine: Any,
) -> tuple[Any, bytes | None]:
    """Numba's C function, and the same as an object file; no file if the code turns out to call into Numba."""
    for part in parts:
        _register(part)
    pointer_to: Any = numba.types.CPointer
    types = [pointer_to(getattr(numba, element)) if element else numba.int64 for element in elements]
    compiled = numba.cfunc(numba.int64(*types), error_model="numpy")(function)
    module = llvm.parse_assembly(compiled.inspect_llvm())
    module.get_function(compiled.native_name).name = symbol
    _keep_only(symbol, module, machine)
    if any(each.is_declaration and not each.name.startswith("llvm.") for each in module.functions):
        return compiled, None
    return compiled, machine.emit_object(module)


@cache
def _register(part: Callable[..., Any]) -> None:
    register_jitable(error_model="numpy", forceinline=True)(part)


def _keep_only(symbol: str, module: Any, machine: Any) -> None:
    """With all else private, LLVM sees that the kernel cannot raise, and drops Numba's code for reporting errors."""
    for each in (*module.functions, *module.global_variables):
        if not each.is_declaration and each.name != symbol:
            each.linkage = "internal"
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(module, passes)
