//! The tree that a user of lalrpop writes by hand. Statements and expressions have spans.

#[derive(Debug)]
pub struct Spanned<T> {
    pub start: usize,
    pub node: T,
    pub end: usize,
}

pub type Node<'a> = Box<Spanned<Exp<'a>>>;
type Inner<'a> = Box<Block<'a>>;

pub fn node(start: usize, node: Exp<'_>, end: usize) -> Node<'_> {
    Box::new(Spanned { start, node, end })
}

#[derive(Debug)]
pub struct Block<'a>(
    pub Option<Spanned<Statement<'a>>>,
    pub Vec<Spanned<Statement<'a>>>,
    pub Option<Vec<Node<'a>>>,
);

#[derive(Debug)]
pub enum Statement<'a> {
    Semicolon(Option<Box<Self>>),
    Assign(Target<'a>, Vec<Target<'a>>, Vec<Node<'a>>),
    Call(Head<'a>, Vec<Suffix<'a>>, Suffix<'a>),
    Label(&'a str),
    Break,
    Goto(&'a str),
    Do(Inner<'a>),
    While(Node<'a>, Inner<'a>),
    Repeat(Inner<'a>, Node<'a>),
    If(
        Node<'a>,
        Inner<'a>,
        Vec<(Node<'a>, Inner<'a>)>,
        Option<Inner<'a>>,
    ),
    Count(&'a str, Node<'a>, Node<'a>, Option<Node<'a>>, Inner<'a>),
    Each(Vec<&'a str>, Vec<Node<'a>>, Inner<'a>),
    Function(Vec<&'a str>, Option<&'a str>, Body<'a>),
    LocalFunction(&'a str, Body<'a>),
    Local(Vec<(&'a str, Option<&'a str>)>, Option<Vec<Node<'a>>>),
}

#[derive(Debug)]
pub enum Head<'a> {
    Name(&'a str),
    Group(Node<'a>),
}

#[derive(Debug)]
pub enum Target<'a> {
    Variable(Head<'a>),
    Part(Head<'a>, Vec<Suffix<'a>>, Suffix<'a>),
}

#[derive(Debug)]
pub enum Suffix<'a> {
    Element(Node<'a>),
    Field(&'a str),
    Call(Arguments<'a>),
    Method(&'a str, Arguments<'a>),
}

#[derive(Debug)]
pub enum Arguments<'a> {
    List(Vec<Node<'a>>),
    Table(Vec<Field<'a>>),
    Text(&'a str),
}

#[derive(Debug)]
pub struct Body<'a>(pub Option<(Vec<&'a str>, bool)>, pub Inner<'a>);

#[derive(Debug)]
pub enum Field<'a> {
    Keyed(Node<'a>, Node<'a>),
    Named(&'a str, Node<'a>),
    Listed(Node<'a>),
}

#[derive(Debug)]
pub enum Exp<'a> {
    Binary(Node<'a>, &'a str, Node<'a>),
    Unary(&'a str, Node<'a>),
    Constant(&'a str),
    Function(Body<'a>),
    Table(Vec<Field<'a>>),
    Suffixed(Head<'a>, Vec<Suffix<'a>>),
}
