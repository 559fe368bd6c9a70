"""One classifier, packed or as m2cgen's stock Python, over the same rows of features."""

from gc import collect, mem_alloc  # type: ignore[attr-defined]

import bench

from anywear_core import tables


def main(kernel: str, class_count: int) -> dict:
    """Without a kernel's name, the stock module. Heap includes the code."""
    with open("rows.bin", "rb") as file:
        rows = [row for _, row in sorted(tables.load(file).items())]
    floats = [[value / 128 for value in row] for row in rows]
    collect()
    heap_before = mem_alloc()
    score = __import__("anywear_core." + kernel if kernel else "stock", None, None, ["_"]).score
    if kernel:
        with open("packed.bin", "rb") as file:
            packed = tables.load(file)
        layout, weights = packed["layout"], packed["weights"]
        work, scores = tables.ints(layout[0]), tables.ints(class_count)
    collect()
    heap = mem_alloc() - heap_before
    winners, instructions = [], 0
    for row, row_of_floats in zip(rows, floats):
        bench.restart()
        if kernel:
            score(row, layout, weights, work, scores)
        else:
            scores = score(row_of_floats)
        instructions += bench.instructions()
        winners.append(list(scores).index(max(scores)))
    return {"heap_bytes": heap, "instructions": instructions // len(rows), "winners": winners}
