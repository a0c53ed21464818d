//! Listings of each library's public interface, kept in `tests/api/`.
//!
//! A listing is read from the source. It holds what can be named from outside the crate, with the
//! methods and trait implementations of those types. What a macro generates appears as the
//! macro's invocation.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Context, Result, bail};
use quote::{ToTokens, quote};
use syn::{Attribute, Fields, ImplItem, Item, TraitItem, UseTree, Visibility};
use xshell::Shell;

use crate::{LIBRARIES, root};

/// The items of each module, by its path in the crate.
type Modules = BTreeMap<Vec<String>, Vec<Item>>;

pub fn refresh(sh: &Shell) -> Result<()> {
    for library in LIBRARIES {
        sh.write_file(format!("tests/api/{library}.txt"), listing(library)?)?;
    }
    Ok(())
}

pub fn check(sh: &Shell) -> Result<()> {
    let mut changes = String::new();
    for library in LIBRARIES {
        let path = format!("tests/api/{library}.txt");
        let (kept, found) =
            (sh.read_file(&path).unwrap_or_default().replace('\r', ""), listing(library)?);
        if kept != found {
            changes += &format!("{path}:\n");
            for (mark, from, other) in [('-', &kept, &found), ('+', &found, &kept)] {
                let own = from.lines().filter(|line| !other.lines().any(|known| known == *line));
                changes.extend(own.map(|line| format!("  {mark} {line}\n")));
            }
        }
    }
    if !changes.is_empty() {
        bail!(
            "a public interface has changed; if that is meant, run `cargo xtask snapshot`\n{changes}"
        );
    }
    Ok(())
}

fn listing(library: &str) -> Result<String> {
    let source = root().join("crates").join(library).join("src");
    let mut modules = Modules::new();
    load(parse(&source.join("lib.rs"))?, &source, Vec::new(), &mut modules)?;
    Ok(describe(&modules))
}

fn parse(path: &Path) -> Result<Vec<Item>> {
    let text = std::fs::read_to_string(path).with_context(|| path.display().to_string())?;
    Ok(syn::parse_file(&text).with_context(|| path.display().to_string())?.items)
}

/// Adds the module at `path` and those in it, whose files are in `folder`.
fn load(items: Vec<Item>, folder: &Path, path: Vec<String>, modules: &mut Modules) -> Result<()> {
    for item in &items {
        let Item::Mod(module) = item else { continue };
        if is_for_tests(&module.attrs) {
            continue;
        }
        let name = module.ident.to_string();
        let (file, inner) = (folder.join(format!("{name}.rs")), folder.join(&name));
        let content = match &module.content {
            Some((_, content)) => content.clone(),
            None if file.exists() => parse(&file)?,
            None => parse(&inner.join("mod.rs"))?,
        };
        load(content, &inner, [&path[..], &[name]].concat(), modules)?;
    }
    modules.insert(path, items);
    Ok(())
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.meta.to_token_stream().to_string() == "cfg (test)")
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

/// The name that an item defines, and whether it is `pub`.
fn definition(item: &Item) -> Option<(String, bool)> {
    let (name, visibility) = match item {
        Item::Const(item) => (&item.ident, &item.vis),
        Item::Enum(item) => (&item.ident, &item.vis),
        Item::Fn(item) => (&item.sig.ident, &item.vis),
        Item::Mod(item) => (&item.ident, &item.vis),
        Item::Static(item) => (&item.ident, &item.vis),
        Item::Struct(item) => (&item.ident, &item.vis),
        Item::Trait(item) => (&item.ident, &item.vis),
        Item::Type(item) => (&item.ident, &item.vis),
        _ => return None,
    };
    Some((name.to_string(), is_public(visibility)))
}

/// Each name that a `use` brings in, with the path that it stands for.
fn imports(tree: &UseTree, prefix: &[String]) -> Vec<(String, Vec<String>)> {
    let extended = |last: &dyn ToString| [prefix, &[last.to_string()]].concat();
    match tree {
        UseTree::Path(step) => imports(&step.tree, &extended(&step.ident)),
        UseTree::Name(leaf) => vec![(leaf.ident.to_string(), extended(&leaf.ident))],
        UseTree::Rename(leaf) => vec![(leaf.rename.to_string(), extended(&leaf.ident))],
        UseTree::Glob(_) => vec![("*".to_owned(), extended(&"*"))],
        UseTree::Group(group) => {
            group.items.iter().flat_map(|tree| imports(tree, prefix)).collect()
        }
    }
}

/// The full path of what `path` means inside `module`, if this crate defines it.
fn resolve(modules: &Modules, module: &[String], path: &[String]) -> Option<Vec<String>> {
    let Some((first, rest)) = path.split_first() else { return Some(module.to_vec()) };
    let items = modules.get(module)?;
    let next = match first.as_str() {
        "crate" => Vec::new(),
        "self" => module.to_vec(),
        "super" => module.split_last()?.1.to_vec(),
        _ if items.iter().filter_map(definition).any(|(name, _)| name == *first) => {
            [module, &path[..1]].concat()
        }
        _ => {
            let uses = items.iter().filter_map(|item| {
                if let Item::Use(item) = item { Some(&item.tree) } else { None }
            });
            let (_, origin) =
                uses.flat_map(|tree| imports(tree, &[])).find(|(name, _)| name == first)?;
            // `use png::png` must not be followed for ever.
            (origin[0] != *first).then(|| resolve(modules, module, &origin))??
        }
    };
    resolve(modules, &next, rest)
}

fn describe(modules: &Modules) -> String {
    let mut entries = BTreeMap::new();
    let mut open: Vec<(String, Vec<String>)> = vec![(String::new(), Vec::new())];
    while let Some((prefix, module)) = open.pop() {
        for item in &modules[&module] {
            let names = match (item, definition(item)) {
                (Item::Use(item), _) if is_public(&item.vis) => imports(&item.tree, &[]),
                (_, Some((name, true))) => vec![(name.clone(), vec![name])],
                _ => continue,
            };
            for (name, path) in names {
                let text = match resolve(modules, &module, &path) {
                    None => format!("pub use {};\n", path.join("::")),
                    Some(full) => {
                        let text = exported(modules, &full);
                        if modules.contains_key(&full) && text.contains("pub mod ") {
                            open.push((format!("{prefix}{name}::"), full));
                        }
                        text
                    }
                };
                entries.entry(format!("{prefix}{name}")).or_insert_with(BTreeSet::new).insert(text);
            }
        }
    }
    let sections =
        entries.into_iter().map(|(name, texts)| format!("// {name}\n{}", String::from_iter(texts)));
    sections.collect::<Vec<_>>().join("\n")
}

/// The public item at the full path `full`, and its implementations from anywhere in the crate.
fn exported(modules: &Modules, full: &[String]) -> String {
    let Some((name, module)) = full.split_last() else { return String::new() };
    let named =
        modules[module].iter().filter(|item| definition(item) == Some((name.clone(), true)));
    let declaration: String = named.cloned().map(outline).collect();
    let mut members = BTreeSet::new();
    for (module, item) in
        modules.iter().flat_map(|(path, items)| items.iter().map(move |item| (path, item)))
    {
        let mentions = |tokens: &dyn ToTokens| {
            let text = tokens.to_token_stream().to_string();
            let own =
                text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name);
            own && resolve(modules, module, std::slice::from_ref(name))
                .is_none_or(|found| found == full)
        };
        match item {
            Item::Impl(block) if mentions(&block.self_ty) && !is_for_tests(&block.attrs) => {
                members.extend(implementation(block))
            }
            Item::Macro(call)
                if call.ident.is_none() && mentions(&with_definition(&modules[module], call)) =>
            {
                members.insert(format!(
                    "{}!({});\n",
                    call.mac.path.to_token_stream(),
                    call.mac.tokens
                ));
            }
            _ => {}
        }
    }
    declaration + &String::from_iter(members)
}

/// A macro's invocation, and its definition if that is among `items`.
fn with_definition(items: &[Item], call: &syn::ItemMacro) -> impl ToTokens {
    let defines = |item: &&Item| matches!(item, Item::Macro(item) if item.ident.is_some() && item.ident.as_ref() == call.mac.path.get_ident());
    let rules = items.iter().find(defines);
    quote!(#call #rules)
}

fn pretty(item: Item) -> String {
    prettyplease::unparse(&syn::File { shebang: None, attrs: Vec::new(), items: vec![item] })
}

/// Keeps the attributes that a user of the item depends on.
fn prune(attributes: &mut Vec<Attribute>) {
    let kept = ["derive", "non_exhaustive", "cfg", "repr", "deprecated", "from"];
    attributes.retain(|attribute| kept.iter().any(|name| attribute.path().is_ident(name)));
}

/// An item without its comments, bodies and private fields.
fn outline(mut item: Item) -> String {
    match &mut item {
        Item::Struct(item) => {
            prune(&mut item.attrs);
            item.fields.iter_mut().for_each(|field| prune(&mut field.attrs));
            if !item.fields.iter().all(|field| is_public(&field.vis)) {
                let public = item
                    .fields
                    .iter()
                    .filter(|field| is_public(&field.vis) && field.ident.is_some());
                item.fields = Fields::Named(syn::parse_quote!({ #(#public,)* private: _ }));
            }
        }
        Item::Enum(item) => {
            prune(&mut item.attrs);
            for variant in &mut item.variants {
                prune(&mut variant.attrs);
                variant.fields.iter_mut().for_each(|field| prune(&mut field.attrs));
            }
        }
        Item::Trait(item) => {
            prune(&mut item.attrs);
            for member in &mut item.items {
                match member {
                    TraitItem::Fn(function) => {
                        prune(&mut function.attrs);
                        function.default.iter_mut().for_each(|body| body.stmts.clear());
                    }
                    TraitItem::Const(constant) => prune(&mut constant.attrs),
                    TraitItem::Type(alias) => prune(&mut alias.attrs),
                    _ => {}
                }
            }
        }
        Item::Fn(item) => {
            prune(&mut item.attrs);
            strip_patterns(&mut item.sig);
            item.block.stmts.clear();
        }
        Item::Mod(item) => return format!("pub mod {};\n", item.ident),
        Item::Const(item) => prune(&mut item.attrs),
        Item::Static(item) => prune(&mut item.attrs),
        Item::Type(item) => prune(&mut item.attrs),
        _ => {}
    }
    pretty(item).replace(" {}\n", ";\n")
}

/// The names and mutability of arguments are no part of an interface.
fn strip_patterns(signature: &mut syn::Signature) {
    for argument in &mut signature.inputs {
        match argument {
            syn::FnArg::Typed(argument) => *argument.pat = syn::parse_quote!(_),
            syn::FnArg::Receiver(receiver) if receiver.reference.is_none() => {
                receiver.mutability = None
            }
            syn::FnArg::Receiver(_) => {}
        }
    }
}

/// One entry for a trait's implementation, or one for each public member of an inherent one.
fn implementation(block: &syn::ItemImpl) -> Vec<String> {
    let mut block = block.clone();
    prune(&mut block.attrs);
    if block.trait_.is_some() {
        block.items.retain(|member| matches!(member, ImplItem::Type(_)));
        return vec![pretty(Item::Impl(block))];
    }
    let members = block.items.iter().filter_map(|member| match member {
        ImplItem::Fn(function) if !is_for_tests(&function.attrs) && is_public(&function.vis) => {
            Some(function.to_token_stream())
        }
        ImplItem::Const(syn::ImplItemConst { vis, ident, ty, .. }) if is_public(vis) => {
            Some(quote!(pub const #ident: #ty = _;))
        }
        _ => None,
    });
    let indented = |text: String| text.lines().map(|line| format!("    {line}\n")).collect();
    members.map(|member| indented(outline(syn::parse_quote!(#member)))).collect()
}

#[test]
fn lists_what_can_be_named_from_outside() {
    let source = "
        mod a {
            /// Documented.
            #[derive(Clone)]
            pub struct Shown { hidden: u8 }
            pub struct Unexported;
            impl Unexported { pub fn lost() {} }
        }
        mod b {
            use crate::Shown;
            impl Shown { pub fn size(mut self, by: u8) -> u8 { 1 } pub(crate) fn inner() {} }
            impl Default for Shown { fn default() -> Self { todo() } }
        }
        mod c { struct Shown; impl Shown { pub fn namesake() {} } }
        pub mod limits { pub const MOST: u8 = 3; }
        pub use a::Shown;
        pub use other::Thing;";
    let mut modules = Modules::new();
    load(syn::parse_file(source).unwrap().items, Path::new(""), Vec::new(), &mut modules).unwrap();
    let expected = "\
        // Shown\n#[derive(Clone)]\npub struct Shown {\n    private: _,\n}\n    pub fn size(self, _: u8) -> u8;\n\
        impl Default for Shown {}\n\n// Thing\npub use other::Thing;\n\n// limits\npub mod limits;\n\n\
        // limits::MOST\npub const MOST: u8 = 3;\n";
    assert_eq!(describe(&modules), expected);
}
