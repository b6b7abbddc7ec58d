struct Local(std::rc::Rc<u8>);

ringway_mpsc::impl_linked!([> Send for Local {} #[cfg(any())] impl<] Local, 0);

fn main() {}
