//! Flags: facts that a node inherits from the nodes around it.

use super::{Grammar, Symbol, SymbolKind};

/// Some of a grammar's flags. Bit `n` stands for [`Grammar::flags`]`[n]`.
pub type FlagSet = u32;

/// Some flags that are set and others that are not: what a production needs, or what a symbol brings about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Flags {
    /// Those in `#[when]` or `#[set]`.
    pub set: FlagSet,
    /// Those in `#[unless]` or `#[unset]`.
    pub unset: FlagSet,
}

impl Flags {
    /// All that it names.
    pub fn named(self) -> FlagSet {
        self.set | self.unset
    }

    /// Whether it is true where just the `inherited` flags are set.
    pub fn holds(self, inherited: FlagSet) -> bool {
        inherited & self.named() == self.set
    }

    /// The flags that are set once it is brought about.
    pub fn applied_to(self, inherited: FlagSet) -> FlagSet {
        inherited & !self.unset | self.set
    }

    /// The same as bringing about `outer` and then this.
    #[must_use]
    pub fn inside(self, outer: Self) -> Self {
        Self { set: self.applied_to(outer.set), unset: outer.unset & !self.set | self.unset }
    }
}

impl Symbol {
    /// What it does to the flags, if it is a sort, or an optional or a list of one.
    pub fn flags(&self) -> Flags {
        match &self.kind {
            SymbolKind::Sort(used) => used.flags,
            SymbolKind::Optional(inner) => inner.flags(),
            SymbolKind::List(list) => list.element.flags(),
            _ => Flags::default(),
        }
    }
}

impl Grammar {
    /// For each sort, the inherited flags that decide which nodes it has, at any depth.
    pub fn flags_read(&self) -> Vec<FlagSet> {
        let mut read = vec![0; self.sorts.len()];
        // For each sort, the sorts that use it, with the flags that each use passes on.
        let mut users = vec![Vec::new(); self.sorts.len()];
        for production in self.productions.iter().filter(|_| !self.flags.is_empty()) {
            read[production.sort.0] |= production.condition.named();
            production.walk(&mut |symbol| {
                if let SymbolKind::Sort(used) = &symbol.kind {
                    users[used.sort.0].push((production.sort.0, !used.flags.named()));
                }
            });
        }
        let mut pending: Vec<usize> = (0..read.len()).filter(|&sort| read[sort] != 0).collect();
        while let Some(sort) = pending.pop() {
            for &(user, passed) in &users[sort] {
                let new = read[sort] & passed & !read[user];
                read[user] |= new;
                pending.extend((new != 0).then_some(user));
            }
        }
        read
    }

    /// The names of some flags, with commas between them.
    pub fn flag_names(&self, flags: FlagSet) -> String {
        let named = self.flags.iter().enumerate().filter(|&(bit, _)| flags >> bit & 1 != 0);
        named.map(|(_, name)| name.as_str()).collect::<Vec<_>>().join(", ")
    }

    /// Flags as attributes with these two names, each followed by a space.
    pub fn flags_text(&self, flags: Flags, names: [&str; 2]) -> String {
        let both = names.into_iter().zip([flags.set, flags.unset]).filter(|&(_, flags)| flags != 0);
        both.map(|(name, flags)| format!("#[{name}({})] ", self.flag_names(flags))).collect()
    }
}
