"""Synthetic files in the formats of the two public benchmarks."""

import random

FORTNIGHT = """\
# Synthetic, in the format of Curtois and Qu
SECTION_HORIZON
14

SECTION_SHIFTS
E,480,
L,600,E

SECTION_STAFF
A,E=14|L=3,4800,3360,4,2,2,1
B,E=14|L=14,4800,3360,5,2,2,2
C,E=0|L=14,3000,1200,5,1,1,1

SECTION_DAYS_OFF
A,4
B,0,13

SECTION_SHIFT_ON_REQUESTS
A,0,E,2
B,5,L,3

SECTION_SHIFT_OFF_REQUESTS
A,1,E,1
C,7,L,2

SECTION_COVER
""" + "".join(f"{day},E,1,100,1\n{day},L,{1 - day % 2},50,2\n" for day in range(14))


def curtois_qu_text(seed, nurses, days, shifts, runs=(5, 2, 2)):
    """Contracts and cover are about as tight as the published ones."""
    rng, codes = random.Random(seed), [f"s{number}" for number in range(shifts)]
    minutes = {code: rng.choice([480, 480, 600]) for code in codes}
    names, due = [f"n{number}" for number in range(nurses)], 480 * (days * 4 // 7)

    def most(code):
        return f"{code}={rng.choice([days, days, days // 4] if code != 's0' else [days])}"

    def requests():
        return [
            f"{x},{rng.randrange(days)},{rng.choice(codes)},{rng.randint(1, 3)}" for x in names * 3
        ]

    rules = f"{due + 480},{due - 480},{','.join(map(str, runs))},{max(1, days // 14)}"
    wanted = max(1, nurses * 4 // (7 * shifts))
    sections = {
        "HORIZON": [days],
        "SHIFTS": [f"{x},{minutes[x]},{'|'.join(codes[:n])}" for n, x in enumerate(codes)],
        "STAFF": [f"{name},{'|'.join(map(most, codes))},{rules}" for name in names],
        "DAYS_OFF": [f"{name},{rng.randrange(days)}" for name in names],
        "SHIFT_ON_REQUESTS": requests(),
        "SHIFT_OFF_REQUESTS": requests(),
        "COVER": [
            f"{d},{x},{wanted + rng.randint(-1, 1)},100,1" for d in range(days) for x in codes
        ],
    }
    return "".join(f"SECTION_{x}\n" + "".join(f"{y}\n" for y in ys) for x, ys in sections.items())


def write_curtois_qu(folder, seed=0, nurses=8, days=14, shifts=2, **rules):
    path = folder / f"synthetic{seed}.txt"
    path.write_text(curtois_qu_text(seed, nurses, days, shifts, **rules))
    return path


def write_nsplib(folder, rules, seed=0, nurses=3, days=8):
    """`rules` has the spans of days worked and of runs, then each shift's runs and uses."""
    rng, shifts = random.Random(seed), len(rules) // 2
    cover = [[*(rng.randint(0, nurses // 2) for _ in range(shifts - 1)), 0] for _ in range(days)]
    costs = [[rng.randint(1, 4) for _ in range(days * shifts)] for _ in range(nurses)]
    files = {
        folder / "1.nsp": [(nurses, days, shifts), *cover, *costs],
        folder / "9.gen": [(days, shifts), *rules, (1, 7, 0, days)],
    }
    for path, lines in files.items():
        path.write_text("".join("\t".join(map(str, line)) + "\n" for line in lines))
    return tuple(files)
