//! What `Debug` shows of handles and their adapters.

#[test]
fn handles_and_batch_futures_show_their_sizes() {
    let (sender, receiver) = ringway_mpmc::channel::bounded(2);
    assert_eq!(format!("{sender:?}"), "Sender { len: 0, capacity: Some(2), .. }");
    let (mut unsent, mut items) = ([1, 2].into(), Vec::new());
    let futures = (sender.send_batch_async(&mut unsent), receiver.recv_batch_async(&mut items, 3));
    let shown = "(SendBatchFuture { left: 2, .. }, RecvBatchFuture { max: 3, .. })";
    assert_eq!(format!("{futures:?}"), shown);
}

#[test]
fn an_adapter_shows_its_handle_unless_that_is_opaque() {
    let (_, receiver) = ringway_mpsc::channel::unbounded::<u8>();
    let handle = format!("{receiver:?}");
    assert_eq!(format!("{:?}", receiver.iter()), format!("UnboundedIter({handle})"));
    assert_eq!(format!("{:?}", receiver.into_stream()), format!("RecvStream({handle})"));
    let (sender, _) = ringway_any_channel::unbounded::<u8>();
    assert_eq!(format!("{:?}", sender.into_sink()), "SendSink { .. }");
}
