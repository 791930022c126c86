function tour(url)
%TOUR Designs a constellation, lists passes, compares policies and steps a live run.
%   Start a server with `handover serve`, put clients/matlab on the path, and call tour.
if nargin == 0
    url = 'http://127.0.0.1:8080';
end
c = handover.Client(url);

d = c.design('altitude_km', 1200, 'elevation_deg', 35);
fprintf('%d satellites in %d planes give %.1f degrees at worst.\n', d.satellite_count, d.plane_count, d.worst_elevation_deg);

sites.id = {'luxembourg'; 'svalbard'; 'quito'};
sites.latitude_deg = [49.6; 78.2; -0.2];
sites.longitude_deg = [6.1; 15.4; -78.5];
scenario = struct('constellation', d.constellation, 'terminals', sites, 'step_s', 10);

passes = c.passes(scenario);
fprintf('%d passes, of %.0f s on average.\n', numel(passes.rise_time), mean(passes.set_time - passes.rise_time));

runs = c.sweep(scenario, 'vary', {'policy', {'signal-strength', 'demand-aware', 'planned'}});
for i = 1:numel(runs.policy)
    fprintf('%-16s availability %.4f, %3d handovers\n', runs.policy{i}, runs.availability(i), runs.handover_count(i));
end

live = c.start_run(scenario);
live.step('elapsed_s', 0);
result = live.step('elapsed_s', 10, 'terminals', struct('id', 'luxembourg', 'demand_mbps', 2000));
fprintf('%s: %s, %s\n', result.decisions.terminal_id{1}, result.decisions.event{1}, result.decisions.outage_reason{1});
live.close();
end
