"""The translator keeps Python's meaning, or says where it cannot."""

import importlib
import itertools
import math
import re
import textwrap

import numpy as np
import pytest
from samples import SAMPLES, Sample

from feelbert_ros.compiler.build import translate, write_module
from feelbert_ros.compiler.memory import layout_of, store
from feelbert_ros.compiler.native import _imported
from feelbert_ros.compiler.program import TICK
from feelbert_ros.compiler.toolchain import CannotCompile, compile_module, find_compiler
from feelbert_ros.compiler.translation.files import Translation


@pytest.fixture(scope="module")
def module(tmp_path_factory):
    try:
        compiler = find_compiler()
    except CannotCompile as error:
        pytest.skip(str(error))
    folder = tmp_path_factory.mktemp("samples")
    sources = write_module(Translation("samples", SAMPLES), [], folder)
    compile_module(compiler, sources, folder / "samples.so")
    return _imported("samples", folder / "samples.so")


def block_of(sample):
    block = np.zeros(1, layout_of(Sample))
    store(sample, block[0])
    return block


@pytest.mark.parametrize("function", SAMPLES)
def test_c_gives_what_python_gives(module, function):
    reals, ints = (-1.5, 0.0, 0.7, math.nan, math.inf), (-7, -1, 0, 2, 6)
    for x, y, m, n in itertools.product(reals, reals, ints, ints):
        sample = Sample(x=x, y=y, m=m, n=n, double=(0.3, -2.0, 1.0))
        block = block_of(sample)
        getattr(module, function.__name__)(block.view(np.uint8))
        function(sample)
        for name in block.dtype.names:
            np.testing.assert_array_equal(block[name], block_of(sample)[name], f"{x, y, m, n}")


def test_a_block_of_the_wrong_size_or_a_read_only_one_is_refused(module):
    size = layout_of(Sample).itemsize
    with pytest.raises(ValueError, match=f"{size} bytes"):
        module.flow(bytearray(size - 8))
    with pytest.raises(BufferError):
        module.flow(bytes(size))
    with pytest.raises(TypeError):
        module.flow()


HEAD = """import math
from samples import Sample
from feelbert_ros.compiler.kernel import kernel
WORDS = "text"
def plain(x: float) -> float: return x
@kernel
def broken(sample: Sample) -> None:
    x = sample.x
"""
REFUSED = {
    "while x > 0.0:  #!\n    x -= 1.0": "kind of statement",
    "try:  #!\n    pass\nfinally:\n    pass": "kind of statement",
    "x = sum([i for i in range(3)])  #!": "kind of expression",
    "x = (\n    1.0\n    + plain(x)  #!\n)": "neither marked as a kernel",
    "print(x)  #!": "`print`",
    "x = math.gamma(x)  #!": "`gamma`",
    "x = min(x, 1.0, key=abs)  #!": "by position",
    "sample.z = x  #!": "no field `z`",
    "sample.m = x  #!": "float is given where int is needed",
    "sample.double.x = x  #!": "cannot change",
    "sample.found = sample.found  #!": "cannot be replaced",
    "x = sample.found[12]  #!": "no item 12",
    "x = sample.found[x]  #!": "cannot be indexed",
    "x = sample.double  #!": "Vec3 is given where float",
    "x = sample.double + x  #!": "float is given where Vec3",
    "x = x or 1.0  #!": "only bools",
    "x = WORDS  #!": "not a str",
    "x = absent  #!": "not defined",
    "sample.m = 4294967296  #!": "32 bits",
    "count = 0\ncount += x  #!": "began as int",
    "if x:\n    y = x\nsample.y = y  #!": "may have no value",
    "for i in range(3):\n    pass\nsample.m = i  #!": "may have no value",
    "for i in range(3):\n    i = 5  #!": "belongs to its loop",
    "broken(sample)  #!": "calls itself",
    "return x  #!": "returns None",
}


@pytest.mark.parametrize("index", range(len(REFUSED)), ids=list(REFUSED.values()))
def test_python_that_has_no_c_is_an_error_with_its_file_and_line(index, tmp_path, monkeypatch):
    body, cause = list(REFUSED.items())[index]
    text, path = HEAD + textwrap.indent(body, "    "), tmp_path / f"refused_{index}.py"
    path.write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(ValueError, match=re.escape(cause)) as refusal:
        Translation("refused", [importlib.import_module(path.stem).broken])
    line = text[: text.index("#!")].count("\n") + 1
    assert str(refusal.value).startswith(f"{path}:{line}: ")


def test_the_c_has_the_names_and_comments_of_the_python_and_one_type_for_reals():
    files = translate(TICK).files()
    code, header = files["tick.c"], files["tick.h"]
    assert "// ==== core/body/ldq.py" in code and "// The thin LDQ decomposition" in code
    assert "static void decompose(Factors *factors) {" in code
    assert re.search(r"Vec3 velocity;|real squares\[6\];  // D²", header)
    assert "// stable when late" in code
    bare = re.sub(r"//.*", "", code + header)
    assert not re.search(r"\b(double|float)\b|(?<!R\()(?<![\w.])\d+\.\d", bare)
