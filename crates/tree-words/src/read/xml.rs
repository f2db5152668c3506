//! An XML document as a flat list of elements, with entities decoded within the input's limit.

use hashbrown::HashMap;
use quick_xml::Reader;
use quick_xml::escape::{resolve_xml_entity, unescape_with};
use quick_xml::events::{BytesStart, Event};
use tree_core::internal::Excerpt;
use tree_core::{Diagnostic, Limit, Limits, ReadError, Span};

pub(super) struct Element {
    pub(super) name: String,
    attributes: Vec<(String, String)>,
    /// The text directly inside it.
    pub(super) text: String,
    /// From its opening tag to the end of its closing tag.
    pub(super) span: Span,
    /// The opening tag.
    pub(super) tag: Span,
    children: Vec<usize>,
}

impl Element {
    /// Its text as a label. A formatter may have put that on a line of its own.
    pub(super) fn label(&self) -> &str {
        if self.text.contains('\n') { self.text.trim() } else { &self.text }
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }
}

/// The elements in the order of their opening tags. There is at least one.
pub(super) struct Document(Vec<Element>);

impl Document {
    pub(super) fn read(text: &str, limits: &Limits) -> Result<Self, ReadError> {
        // The parser skips a byte-order mark without counting it.
        let body = text.trim_start_matches('\u{feff}');
        let offset = |position: u64| text.len() - body.len() + position as usize;
        let mut reader = Reader::from_str(body);
        let mut entities = Entities { values: HashMap::new(), size: text.len() as u64, limits };
        let (mut elements, mut open) = (Vec::<Element>::new(), Vec::<usize>::new());
        loop {
            let start = offset(reader.buffer_position());
            let event = reader.read_event().map_err(|error| {
                let at = text.floor_char_boundary(offset(reader.error_position()));
                malformed(error, Span::new(at, at))
            })?;
            let span = Span::new(start, offset(reader.buffer_position()));
            let inner = open.last().copied();
            let mut append = |text: &str| inner.iter().for_each(|&at| elements[at].text += text);
            match &event {
                Event::Start(tag) | Event::Empty(tag) => {
                    let id = elements.len();
                    match inner {
                        Some(parent) => elements[parent].children.push(id),
                        None if id == 0 => {}
                        None => {
                            return Err(malformed("there is a second root element", span).into());
                        }
                    }
                    elements.push(entities.element(tag, span)?);
                    open.extend(matches!(event, Event::Start(_)).then_some(id));
                }
                Event::End(_) => {
                    if let Some(element) = open.pop().map(|at| &mut elements[at]) {
                        element.span = Span::new(element.span.start(), span.end());
                    }
                }
                Event::Text(text) => append(&text.xml10_content()),
                Event::CData(text) => append(&text.xml10_content()),
                Event::GeneralRef(name) => {
                    append(&entities.decode(&format!("&{};", &**name), span)?)
                }
                Event::DocType(declarations) => entities.declare(declarations, span)?,
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) => {}
                Event::Eof => break,
            }
        }
        match open.last().map(|&at| &elements[at]) {
            Some(element) => {
                let cause = format!("{} is never closed", Excerpt(&format!("<{}>", element.name)));
                Err(malformed(cause, element.tag).into())
            }
            None if elements.is_empty() => {
                Err(malformed("there is no element", Span::default()).into())
            }
            None => Ok(Self(elements)),
        }
    }

    pub(super) fn root(&self) -> &Element {
        &self.0[0]
    }

    /// The elements directly inside `parent`.
    pub(super) fn all_children<'a>(
        &'a self,
        parent: &'a Element,
    ) -> impl Iterator<Item = &'a Element> {
        parent.children.iter().map(|&at| &self.0[at])
    }

    /// The elements with this name directly inside `parent`.
    pub(super) fn children<'a>(
        &'a self,
        parent: &'a Element,
        name: &'a str,
    ) -> impl Iterator<Item = &'a Element> {
        self.all_children(parent).filter(move |child| child.name.eq_ignore_ascii_case(name))
    }

    pub(super) fn child<'a>(&'a self, parent: &'a Element, name: &'a str) -> Option<&'a Element> {
        self.children(parent, name).next()
    }
}

fn malformed(cause: impl std::fmt::Display, span: Span) -> Diagnostic {
    Diagnostic::new(format!("the XML is malformed: {cause}")).at(span, "")
}

/// The entities that the document declares. Those that name a file are never followed.
struct Entities<'a> {
    values: HashMap<String, String>,
    /// The size of the text with the entities so far written out.
    size: u64,
    limits: &'a Limits,
}

impl Entities<'_> {
    /// Measures every entity before it expands any, so that nested entities of exponential size are
    /// refused without being built.
    fn declare(&mut self, declarations: &str, span: Span) -> Result<(), ReadError> {
        let declared = declarations.split("<!ENTITY").skip(1).filter_map(|declaration| {
            let (name, rest) = declaration.trim_start().split_once(char::is_whitespace)?;
            let rest = rest.trim_start();
            let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''))?;
            Some((name, rest[1..].split_once(quote)?.0))
        });
        let (mut sizes, mut total) = (HashMap::new(), self.size);
        for (name, value) in declared.clone() {
            let size = expanded_size(value, |name| sizes.get(name).copied());
            total = total.saturating_add(size);
            sizes.insert(name, size);
        }
        self.limits.check_total(Limit::Input, total)?;
        for (name, value) in declared {
            let value = self.decode(value, span)?;
            self.values.entry(name.to_owned()).or_insert(value);
        }
        Ok(())
    }

    fn decode(&mut self, raw: &str, span: Span) -> Result<String, ReadError> {
        let own = |name: &str| self.values.get(name).map(String::as_str);
        if !self.values.is_empty() {
            let size = expanded_size(raw, |name| own(name).map(|value| value.len() as u64));
            self.size = self.size.saturating_add(size);
            self.limits.check_total(Limit::Input, self.size)?;
        }
        let text = unescape_with(raw, |name| resolve_xml_entity(name).or_else(|| own(name)));
        Ok(text.map_err(|error| malformed(error, span))?.into_owned())
    }

    fn element(&mut self, tag: &BytesStart<'_>, span: Span) -> Result<Element, ReadError> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| malformed(error, span))?;
            attributes.push((attribute.key.0.to_owned(), self.decode(&attribute.value, span)?));
        }
        let name = tag.name().0.to_owned();
        Ok(Element { name, attributes, text: String::new(), span, tag: span, children: Vec::new() })
    }
}

/// A bound on the size of `raw` once each entity is replaced by a text of its `size`.
fn expanded_size(raw: &str, size: impl Fn(&str) -> Option<u64>) -> u64 {
    let used = raw.split('&').skip(1).filter_map(|rest| size(rest.split_once(';')?.0));
    used.fold(raw.len() as u64, u64::saturating_add)
}
