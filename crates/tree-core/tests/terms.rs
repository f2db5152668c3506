//! Trees and alphabets.

use tree_core::{Alphabet, Language, Rank, Symbol, Term};

#[test]
fn a_tree_has_its_height_and_subtrees() {
    let tree: Term = "f(g(a), f(a, b()))".parse().unwrap();
    assert_eq!((tree.size(), tree.height()), (6, 3));
    assert_eq!(
        tree.children().map(|child| child.to_string()).collect::<Vec<_>>(),
        ["g(a)", "f(a, b)"]
    );
    assert_eq!(
        Language::from(tree).subtrees().to_string(),
        "{a, b, g(a), f(a, b), f(g(a), f(a, b))}"
    );
}

#[test]
fn one_name_at_two_ranks_is_two_symbols() {
    let mut alphabet = Alphabet::new();
    let ids = [1, 2, 1].map(|rank| alphabet.insert("f", Rank(rank)));
    assert_eq!((ids[0] == ids[1], ids[0] == ids[2], alphabet.len()), (false, true, 2));
}

#[test]
fn awkward_names_are_quoted_and_read_back() {
    let tree = Term::node("a b", &["0", "", "say \"\\\"", "né'_1", "木"].map(Term::leaf));
    assert_eq!(tree.to_string(), r#""a b"("0", "", "say \"\\\"", né'_1, 木)"#);
    assert_eq!(tree.to_string().parse(), Ok(tree));
}

#[test]
fn ranks_must_make_exactly_one_tree() {
    let (f, a) = (Symbol::new("f", Rank(2)), Symbol::constant("a"));
    for symbols in [vec![], vec![f.clone(), a.clone()], vec![a.clone(), a.clone()]] {
        assert_eq!(Term::from_preorder(symbols), None);
    }
}

#[test]
fn a_malformed_tree_is_located() {
    for (text, at) in [("f(a,", 4), ("f(a b)", 4), ("a + b", 2), ("0", 0), ("f(a))", 4), ("", 0)] {
        assert_eq!(text.parse::<Term>().unwrap_err().labels[0].span.start(), at, "{text}");
    }
}

#[test]
fn a_deep_tree_needs_no_stack() {
    let depth = 300_000;
    let text = format!("{}a{}", "h(".repeat(depth), ")".repeat(depth));
    let tree: Term = text.parse().unwrap();
    assert_eq!(tree.height(), depth + 1);
    assert!(tree.to_string() == text);
}
