//! A connection on which both sides have proved who they are, and every message is encrypted.

use libgssapi::context::{ClientCtx, CtxFlags, SecurityContext};
use libgssapi::name::Name;
use libgssapi::oid::{GSS_MECH_KRB5, GSS_NT_KRB5_PRINCIPAL};

use super::Service;
use super::message::{self, Reply};
use super::wire::{self, Wait, Wire};
use crate::remote::Result;

/// Sequencing keeps anyone on the path from dropping a part of a reply.
const PROTECTION: CtxFlags = CtxFlags::GSS_C_MUTUAL_FLAG
    .union(CtxFlags::GSS_C_CONF_FLAG)
    .union(CtxFlags::GSS_C_INTEG_FLAG)
    .union(CtxFlags::GSS_C_REPLAY_FLAG)
    .union(CtxFlags::GSS_C_SEQUENCE_FLAG);

pub struct Session {
    wire: Wire,
    context: ClientCtx,
}

impl Session {
    pub fn open(service: &Service, wait: &Wait) -> Result<Self> {
        let Service { host, port, principal, client } = service;
        let failed = |error| format!("cannot authenticate to {principal}: {error}");
        let credential = client.credential()?;
        let name = Name::new(principal.as_bytes(), Some(&GSS_NT_KRB5_PRINCIPAL)).map_err(failed)?;
        let mut context = ClientCtx::new(Some(credential), name, PROTECTION, Some(&GSS_MECH_KRB5));
        let mut token = context.step(None, None).map_err(failed)?;

        let mut wire = Wire::connect(host, *port, wait)?;
        wire.send(wire::OPENING, &[], wait)?;
        loop {
            if let Some(token) = token {
                wire.send(wire::CONTEXT, &token, wait)?;
            }
            if context.is_complete() {
                break;
            }
            let reply = wire.receive(wire::CONTEXT, wait)?;
            token = context.step(Some(&reply), None).map_err(failed)?;
        }
        if !context.flags().map_err(failed)?.contains(PROTECTION) {
            return Err("the server declined mutual authentication or encryption".to_owned());
        }
        Ok(Self { wire, context })
    }

    /// Whether its ticket is still valid, and the server still answers.
    pub fn is_alive(&mut self, wait: &Wait) -> bool {
        self.context.lifetime().is_ok_and(|left| !left.is_zero())
            && self.send(&message::NOOP, wait).is_ok()
            && self.receive(wait).is_ok_and(|reply| message::answers_noop(&reply))
    }

    pub fn run(&mut self, command: &[u8], wait: &Wait) -> Result<Reply> {
        self.send(command, wait)?;
        message::reply(|| self.receive(wait))
    }

    fn send(&mut self, message: &[u8], wait: &Wait) -> Result<()> {
        let token = self.context.wrap(true, message);
        let token = token.map_err(|error| format!("cannot encrypt the command: {error}"))?;
        self.wire.send(wire::DATA, &token, wait)
    }

    fn receive(&mut self, wait: &Wait) -> Result<Vec<u8>> {
        let message = self.context.unwrap(&self.wire.receive(wire::DATA, wait)?);
        Ok(message.map_err(|error| format!("the reply is not authentic: {error}"))?.to_vec())
    }
}
