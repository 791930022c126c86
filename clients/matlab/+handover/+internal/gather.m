function table = gather(messages, field)
%GATHER One list of many messages as one struct of columns, with each row's time if the messages have one.
lists = cellfun(@(message) handover.internal.items(message.(field)), messages(:), 'UniformOutput', false);
table = handover.internal.asColumns(vertcat(lists{:}));
rowCount = sum(cellfun(@numel, lists));
if rowCount > 0 && isfield(messages{1}, 'time')
    times = handover.internal.fromText('time', cellfun(@(message) message.time, messages(:), 'UniformOutput', false));
    table.time = reshape(repelem(times, cellfun(@numel, lists)), [], 1);
end

% JSON leaves out what no row has, but a script must find the same columns every time.
link = {'azimuth_deg', 'elevation_deg', 'range_km', 'delay_ms', 'doppler_hz', 'snr_db', 'capacity_mbps', ...
    'weather_loss_db', 'time_left_s', 'usable_s'};
switch field
    case 'decisions'
        texts = {'terminal_id', 'satellite_id', 'previous_satellite_id', 'event', 'reason', 'outage_reason', 'next_satellite_id', ...
            'gateway'};
        numbers = {'time', 'next_switch_time', 'throughput_mbps', 'used_bandwidth_mhz', 'path_delay_ms'};
    case 'passes'
        texts = {'terminal_id', 'satellite_id'};
        numbers = {'rise_time', 'set_time', 'max_elevation_deg', 'max_elevation_time', 'clipped_start', 'clipped_end'};
    case 'links'
        texts = {'terminal_id', 'satellite_id', 'refusal'};
        numbers = {'time', 'allowed'};
    case 'candidates'
        texts = {'terminal_id', 'satellite_id'};
        numbers = {'load', 'room', 'room_mhz'};
    case 'positions'
        texts = {'satellite_id'};
        numbers = {'time', 'latitude_deg', 'longitude_deg', 'altitude_km', 'x_km', 'y_km', 'z_km', ...
            'vx_km_per_s', 'vy_km_per_s', 'vz_km_per_s'};
    case 'runs'
        texts = {'run_id', 'incarnation', 'policy'};
        numbers = {'start_time', 'last_sequence', 'last_time', 'terminal_count', 'satellite_count', 'has_writer'};
    case 'terminals'
        texts = {'id', 'satellite_id', 'outage_reason'};
        numbers = {'latitude_deg', 'longitude_deg', 'altitude_m'};
    case 'satellites'
        texts = {'id', 'gateway_id'};
        numbers = {'latitude_deg', 'longitude_deg', 'altitude_km', 'in_service', 'load'};
    case 'gateways'
        texts = {'id'};
        numbers = {'latitude_deg', 'longitude_deg', 'in_service'};
end
table = filled(filled(table, texts, cell(rowCount, 1)), numbers, NaN(rowCount, 1));
if ismember(field, {'decisions', 'links', 'candidates'})
    table = filled(table, {'link'}, filled(struct(), link, NaN(rowCount, 1)));
end
end

function table = filled(table, names, blank)
for name = names(~isfield(table, names))
    table.(name{1}) = blank;
end
end
