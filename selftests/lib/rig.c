// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <string.h>

#include "rig.h"

const char *model_name(unsigned int model)
{
	static const char *const names[] = {
		[PUK_MODEL_UNKNOWN] = "unknown",
		[PUK_MODEL_HF] = "hf",
		[PUK_MODEL_TIRIS] = "tiris",
		[PUK_MODEL_TRIBAND] = "triband",
		[PUK_MODEL_MEGA] = "mega",
	};

	return names[model];
}

speed_t model_speed(unsigned int model)
{
	return model == PUK_MODEL_MEGA ? B19200 : B57600;
}

void rig_prepare(struct rig *rig, unsigned int model)
{
	port_open_pty(&rig->port, model_speed(model));
	peer_start(&rig->peer, &rig->port, model);
	rig->fd = -1;
}

void rig_prepare_uart(struct rig *rig, unsigned int model)
{
	port_open(&rig->port, UART, UART "-peer", model_speed(model));
	peer_start(&rig->peer, &rig->port, model);
	rig->fd = -1;
}

void rig_attach(struct rig *rig)
{
	int error = port_attach(&rig->port);

	if (error)
		fail("cannot attach %s: %s", rig->port.name, strerror(error));
	rig->fd = node_open(&rig->port, O_RDWR);
	peer_forget(&rig->peer);
}

void rig_start(struct rig *rig, unsigned int model)
{
	rig_prepare(rig, model);
	rig_attach(rig);
}

void rig_hang_up(struct rig *rig)
{
	peer_stop(&rig->peer);
	close(rig->port.far);
	rig->port.far = -1;
}

void rig_stop(struct rig *rig)
{
	if (rig->port.far >= 0)
		rig_hang_up(rig);
	if (rig->fd >= 0)
		close(rig->fd);
	port_close(&rig->port);
}
