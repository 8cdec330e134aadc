//! What a job's first process sends to the warden before it execs.

use std::io::{IoSlice, IoSliceMut};
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;

use anyhow::Result;
use rustix::net::{
    RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer,
    SendAncillaryMessage, SendFlags, recvmsg, sendmsg,
};

/// A message's first byte says which of these it is.
pub enum Handover {
    /// The descriptor on which the filter's questions will arrive.
    Listener(OwnedFd),
    /// Why it could not confine itself.
    Failure(String),
    /// Why the command could not be executed.
    ExecFailure(i32),
}

impl Handover {
    const LISTENER: u8 = b'L';
    const FAILURE: u8 = b'F';
    const EXEC_FAILURE: u8 = b'E';

    pub fn send(&self, socket: &OwnedFd) -> Result<()> {
        let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(1))];
        let mut control = SendAncillaryBuffer::new(&mut space);
        let descriptors;
        let (kind, text) = match self {
            Self::Listener(listener) => {
                descriptors = [listener.as_fd()];
                control.push(SendAncillaryMessage::ScmRights(&descriptors));
                (Self::LISTENER, Vec::new())
            }
            Self::Failure(cause) => (Self::FAILURE, cause.as_bytes().to_vec()),
            Self::ExecFailure(errno) => (Self::EXEC_FAILURE, errno.to_ne_bytes().to_vec()),
        };
        sendmsg(
            socket,
            &[IoSlice::new(&[kind]), IoSlice::new(&text)],
            &mut control,
            SendFlags::empty(),
        )?;
        Ok(())
    }

    /// Waits for the next message. `None` means that the child has executed its command.
    pub fn receive(socket: &UnixStream) -> Result<Option<Self>> {
        let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(1))];
        let mut control = RecvAncillaryBuffer::new(&mut space);
        let mut bytes = [0; 4096];
        let flags = RecvFlags::CMSG_CLOEXEC;
        let received = recvmsg(socket, &mut [IoSliceMut::new(&mut bytes)], &mut control, flags)?;
        Ok(match &bytes[..received.bytes] {
            [Self::LISTENER] => control.drain().find_map(|message| match message {
                RecvAncillaryMessage::ScmRights(mut descriptors) => {
                    descriptors.next().map(Self::Listener)
                }
                _ => None,
            }),
            [Self::FAILURE, cause @ ..] => {
                Some(Self::Failure(String::from_utf8_lossy(cause).into_owned()))
            }
            [Self::EXEC_FAILURE, errno @ ..] => {
                Some(Self::ExecFailure(i32::from_ne_bytes(errno.try_into()?)))
            }
            _ => None,
        })
    }
}
