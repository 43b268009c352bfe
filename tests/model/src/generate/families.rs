//! The forms that operators of a random expression sort `E` take.

/// A few productions that belong together, with `$a` to `$d` for literals and `H` for a helper sort.
pub struct Family {
    pub operators: &'static [&'static str],
    pub helper: &'static [&'static str],
    /// Whether a list or optional can nest in its own kind.
    pub nests: bool,
}

const fn plain(operators: &'static [&'static str]) -> Family {
    Family { operators, helper: &[], nests: false }
}

const fn helped(operators: &'static [&'static str], helper: &'static [&'static str]) -> Family {
    Family { operators, helper, nests: false }
}

const fn nesting(operators: &'static [&'static str], helper: &'static [&'static str]) -> Family {
    Family { operators, helper, nests: true }
}

/// Each sentence has one tree under any order of these.
pub const ORDERED: &[Family] = &[
    plain(&["E $a E"]),
    plain(&["E ($a | $b) E"]),
    plain(&["$a E"]),
    plain(&["E $a"]),
    plain(&["E $a E $b"]),
    plain(&["E $a E $b E"]),
    plain(&["$a E $b E"]),
    plain(&["$a E $b"]),
    plain(&["E $a E ** $b $c"]),
    plain(&["E ($a E)+"]),
    plain(&["$a E?"]),
    helped(&["$a H"], &["$b E", "$c E $d"]),
    helped(&["H $a"], &["E $b", "$c E $d"]),
    helped(&["E H"], &["$a E", "$b"]),
];

/// The same holds for these, in their own order, below all of the above.
pub const LOOSEST: &[Family] = &[
    plain(&["$a Id E $b E", "$a Id E"]),
    nesting(&["$a Id E ($b E)?"], &[]),
    nesting(&["$a H ++ $b"], &["Id $c E"]),
    nesting(&["$a H ($b H)*"], &["$c E"]),
    nesting(&["$a E ($b E)* ($c E)?"], &[]),
];

/// These promise nothing.
pub const WILD: &[Family] = &[
    plain(&["E $a E"]),
    plain(&["E E"]),
    plain(&["E E+"]),
    plain(&["E $a E", "$a E"]),
    plain(&["E $a E", "E $a"]),
    plain(&["E $a E $b E", "E $a E"]),
    plain(&["$a E $b E", "$a E"]),
    plain(&["$a E $b E $c E", "$a E $b E"]),
    plain(&["$a E $b", "$a E"]),
    plain(&["E $a E $b", "E $b"]),
    plain(&["$a E $b E", "E $b E"]),
    plain(&["E $a Id $b E", "E $a Id"]),
    plain(&["E? $a E?"]),
    plain(&["E? $a"]),
    plain(&["E $a E?"]),
    plain(&["$a? E $b"]),
    plain(&["E ($a E $b)+"]),
    plain(&["E ($a E) ++ $b"]),
    plain(&["E ($a E?)+"]),
    plain(&["\"(\" Id \")\" E"]),
    plain(&["E !$a E", "$a E", "E $a E"]),
    helped(&["E H+"], &["E", "$a E", "$b"]),
    helped(&["H ($a E)+"], &["E $b", "$c"]),
    helped(&["H $a H"], &["E", "$b"]),
    helped(&["$a E H"], &["", "$b E"]),
    helped(&["H E $a"], &["", "$b"]),
    helped(&["$a H"], &["$b H", "E"]),
    helped(&["H $a"], &["H $b", "E"]),
    helped(&["$a H $b E", "$a H"], &["$c E", "$d"]),
    nesting(&["$a E+"], &[]),
    nesting(&["$a E*"], &[]),
    nesting(&["$a E ++ $b"], &[]),
    nesting(&["$a E ** $b"], &[]),
    nesting(&["$a E ++? $b"], &[]),
    nesting(&["$a E **? $b"], &[]),
    nesting(&["$a E ++ $b", "$c E ++ $b $d"], &[]),
    nesting(&["$a E ($b E)*", "$c E ($b E)+"], &[]),
    nesting(&["$a E E*"], &[]),
    nesting(&["$a E E ** $b"], &[]),
    nesting(&["$a E $b?"], &[]),
    nesting(&["$a E ($b E ($c E)?)?"], &[]),
    nesting(&["$a ($b E+)+"], &[]),
    nesting(&["$a (E ($b E)?) ++ $c"], &[]),
    nesting(&["E $a E ($b E)?"], &[]),
    nesting(&["E $a E ++ $b"], &[]),
    nesting(&["E ++ $a $b"], &[]),
    nesting(&["E+ $a"], &[]),
    nesting(&["E* $a"], &[]),
    nesting(&["(E $a)* E $b"], &[]),
    nesting(&["E ++ $a $b E ++ $a"], &[]),
    nesting(&["$a H+"], &["$b E", "$c"]),
];
