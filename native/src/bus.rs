//! The two things that a master does here: scan the slaves, and exchange datagrams with them.

use crate::executor::{now_ns, run};
use crate::link::Link;
use ethercrab::{Command, MainDevice, MainDeviceConfig, PduRx, PduStorage, PduTx, RetryBehaviour, Timeouts, error};
use std::ffi::CStr;
use std::io::{self, Error};
use std::pin::{Pin, pin};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::Poll;
use std::time::Duration;

const MOST_SLAVES: usize = 32;
const MOST_DATAGRAMS: usize = 8;
/// What fits in one Ethernet frame.
const MOST_BYTES: usize = 1486;
const NO_REPLY: i32 = -1;

const FPRD: u16 = 4;
const FPWR: u16 = 5;
const BRD: u16 = 7;
const BWR: u16 = 8;
const LRW: u16 = 12;

type Storage = PduStorage<MOST_DATAGRAMS, { PduStorage::element_size(MOST_BYTES) }>;

/// One EtherCAT command and its reply, in the caller's memory. `Datagram.java` mirrors this layout.
#[repr(C)]
pub struct Datagram {
    /// As on the wire: FPRD, FPWR, BRD, BWR, or LRW from logical address 0.
    command: u16,
    station: u16,
    register: u16,
    length: u16,
    /// -1 if no reply came.
    working_counter: i32,
    data: [u8; MOST_BYTES],
}

const _: () = assert!(size_of::<Datagram>() == 1500);

pub struct Bus {
    link: Link,
    main: MainDevice<'static>,
    tx: PduTx<'static>,
    rx: PduRx<'static>,
    /// Last, so that it is dropped after the three that borrow from it.
    _storage: OwnedStorage,
}

/// A `Box` may not be moved while its content is borrowed. This may.
struct OwnedStorage(NonNull<Storage>);

impl Drop for OwnedStorage {
    fn drop(&mut self) {
        // SAFETY: it came from a box, and its borrowers are gone.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}

impl Bus {
    pub fn open(address: &CStr) -> io::Result<Self> {
        let link = Link::open(address)?;
        let storage = OwnedStorage(Box::leak(Box::new(Storage::new())).into());
        // SAFETY: the borrowers live beside the storage, and never leave the bus.
        let (tx, rx, frames) = unsafe { storage.0.as_ref() }.try_split().expect("new storage");
        // The caller's deadline is the only time limit of a transfer.
        let timeouts = Timeouts {
            pdu: Duration::from_secs(3600),
            ..Timeouts::default()
        };
        let main = MainDevice::new(frames, timeouts, config(RetryBehaviour::None));
        Ok(Self {
            link,
            main,
            tx,
            rx,
            _storage: storage,
        })
    }

    /// Uses a master of its own, since a scan repeats lost frames and a transfer must not.
    pub fn scan(&mut self, abort: &AtomicBool) -> io::Result<i32> {
        let storage = Storage::new();
        let (mut tx, mut rx, frames) = storage.try_split().expect("new storage");
        let timeouts = Timeouts {
            pdu: Duration::from_millis(5),
            eeprom: Duration::from_secs(1),
            state_transition: Duration::from_secs(2),
            wait_loop_delay: Duration::from_micros(50),
            ..Timeouts::default()
        };
        let main = MainDevice::new(frames, timeouts, config(RetryBehaviour::Count(100)));
        // The group's own way to OP is not used. It fails on a slave with three FMMUs, with no PDO category in
        // its SII, or with a false claim to CoE, so the caller maps the process data.
        let mut scan = pin!(main.init_single_group::<MOST_SLAVES, 0>(|| now_ns() as u64));
        run(&mut self.link, &mut tx, &mut rx, i64::MAX, |context| {
            if abort.load(Ordering::Relaxed) {
                return Poll::Ready(Err(Error::from_raw_os_error(libc::ECANCELED)));
            }
            scan.as_mut()
                .poll(context)
                .map_err(|error| Error::other(error.to_string()))
        })?
        .map(|group| group.len() as i32)
    }

    pub fn transfer(&mut self, datagrams: &mut [Datagram], deadline_ns: i64) -> io::Result<()> {
        if datagrams.len() > MOST_DATAGRAMS {
            return Err(Error::from_raw_os_error(libc::EINVAL));
        }
        let mut pending = [const { None }; MOST_DATAGRAMS];
        for (slot, datagram) in pending.iter_mut().zip(datagrams) {
            datagram.working_counter = NO_REPLY;
            *slot = Some(round_trip(&self.main, datagram));
        }
        run(&mut self.link, &mut self.tx, &mut self.rx, deadline_ns, |context| {
            for slot in &mut pending {
                // SAFETY: a future stays in its slot until it is dropped there.
                let polled = slot
                    .as_mut()
                    .map(|future| unsafe { Pin::new_unchecked(future) }.poll(context));
                if let Some(Poll::Ready(_)) = polled {
                    *slot = None;
                }
            }
            if pending.iter().all(Option::is_none) {
                Poll::Ready(())
            } else {
                Poll::Pending
            }
        })
    }
}

fn config(retry_behaviour: RetryBehaviour) -> MainDeviceConfig {
    MainDeviceConfig {
        dc_static_sync_iterations: 0,
        retry_behaviour,
    }
}

/// Leaves the datagram as it was, unless a well-formed reply comes.
async fn round_trip(main: &MainDevice<'_>, datagram: &mut Datagram) -> Option<()> {
    let Datagram {
        command,
        station,
        register,
        length,
        ..
    } = *datagram;
    let data = datagram.data.get_mut(..length.into())?;
    let reply = match command {
        FPRD | BRD => {
            let read = if command == BRD {
                Command::brd(register)
            } else {
                Command::fprd(station, register)
            };
            read.ignore_wkc().receive_slice(main, length).await
        }
        _ => {
            let write = match command {
                FPWR => Command::fpwr(station, register),
                BWR => Command::bwr(register),
                LRW => Command::lrw(0),
                _ => return None,
            };
            write.ignore_wkc().send_receive_slice(main, &*data).await
        }
    };
    let reply = reply.ok().filter(|reply| reply.len() == data.len())?;
    data.copy_from_slice(&reply);
    // EtherCrab tells the counter only when it is not the expected one.
    datagram.working_counter = match reply.wkc(0) {
        Err(error::Error::WorkingCounter { received, .. }) => received.into(),
        _ => 0,
    };
    Some(())
}
