//! Values, and the rules for where a table may be defined.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fmt;

/// Dropping a value recurses, so its depth needs a bound.
const MOST_PARTS: usize = 64;

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    String(Cow<'a, str>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    Datetime(&'a str),
    Array(Vec<Value<'a>>),
    Table(Table<'a>),
    /// The tables of `[[key]]`, to which more may be added.
    Tables(Vec<Table<'a>>),
}

#[derive(Default, PartialEq)]
pub struct Table<'a> {
    pub entries: BTreeMap<Cow<'a, str>, Value<'a>>,
    origin: Origin,
}

/// What made a table, which decides what may add to it.
#[derive(Clone, Copy, Default, PartialEq)]
enum Origin {
    /// It is only part of a longer header so far.
    #[default]
    Implied,
    Header,
    DottedKey,
    Braces,
}

pub struct Key<'a> {
    parents: Vec<Cow<'a, str>>,
    last: Cow<'a, str>,
}

impl<'a> Key<'a> {
    pub fn new(last: Cow<'a, str>) -> Self {
        Self { parents: Vec::new(), last }
    }

    pub fn join(mut self, last: Cow<'a, str>) -> Result<Self, String> {
        self.parents.push(self.last);
        if self.parents.len() >= MOST_PARTS {
            return Err(format!("a key has at most {MOST_PARTS} parts"));
        }
        Ok(Self { parents: self.parents, last })
    }
}

impl<'a> Table<'a> {
    pub fn inline(pairs: Vec<(Key<'a>, Value<'a>)>) -> Result<Self, String> {
        let mut table = Self::new(Origin::Braces);
        pairs.into_iter().try_for_each(|(key, value)| table.define(key, value))?;
        Ok(table)
    }

    fn new(origin: Origin) -> Self {
        Self { entries: BTreeMap::new(), origin }
    }

    fn define(&mut self, key: Key<'a>, value: Value<'a>) -> Result<(), String> {
        match self.descend(&key.parents, Origin::DottedKey)?.entries.entry(key.last) {
            Entry::Vacant(entry) => _ = entry.insert(value),
            Entry::Occupied(entry) => return Err(defined(entry.key())),
        }
        Ok(())
    }

    /// The table at the end of a path. Those that are missing are made, with this origin.
    fn descend(&mut self, path: &[Cow<'a, str>], origin: Origin) -> Result<&mut Self, String> {
        let is_header = origin == Origin::Implied;
        path.iter().try_fold(self, |table, part| {
            let is_open = |it: Origin| it == origin || is_header && it != Origin::Braces;
            match table.entries.entry(part.clone()).or_insert(Value::Table(Self::new(origin))) {
                Value::Table(inner) if is_open(inner.origin) => Ok(inner),
                Value::Tables(all) if is_header => all.last_mut().ok_or_else(|| defined(part)),
                _ => Err(defined(part)),
            }
        })
    }
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.entries.fmt(f)
    }
}

#[derive(Default)]
pub struct Document<'a> {
    pub root: Table<'a>,
    /// The last header.
    open: Vec<Cow<'a, str>>,
}

impl<'a> Document<'a> {
    pub fn define(&mut self, key: Key<'a>, value: Value<'a>) -> Result<(), String> {
        self.root.descend(&self.open, Origin::Implied)?.define(key, value)
    }

    pub fn open_table(&mut self, key: Key<'a>) -> Result<(), String> {
        match self.open(&key, Value::Table(Table::default()))? {
            Value::Table(table) if table.origin == Origin::Implied => table.origin = Origin::Header,
            _ => return Err(defined(&key.last)),
        }
        Ok(())
    }

    pub fn append_table(&mut self, key: Key<'a>) -> Result<(), String> {
        match self.open(&key, Value::Tables(Vec::new()))? {
            Value::Tables(all) => all.push(Table::new(Origin::Header)),
            _ => return Err(defined(&key.last)),
        }
        Ok(())
    }

    /// What a header names, which is `empty` if it is new.
    fn open(&mut self, key: &Key<'a>, empty: Value<'a>) -> Result<&mut Value<'a>, String> {
        self.open.clone_from(&key.parents);
        self.open.push(key.last.clone());
        let parent = self.root.descend(&key.parents, Origin::Implied)?;
        Ok(parent.entries.entry(key.last.clone()).or_insert(empty))
    }
}

fn defined(key: &str) -> String {
    format!("the key {key:?} is already defined")
}
