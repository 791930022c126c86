classdef Client
    %CLIENT Calls a HandoverGrpc server through its JSON gateway.
    %   c = handover.Client('http://127.0.0.1:8080');
    %   d = c.design('altitude_km', 1200, 'elevation_deg', 35);
    %
    %   Methods take the API's fields as name-value pairs, after an optional struct of them.
    %   Whatever is left out takes the paper's value. A table, going in or coming out, is a struct
    %   of column vectors. A failure is an error with the server's message, whose identifier is
    %   the status, such as handover:INVALID_ARGUMENT.

    properties (Access = private)
        gateway
    end

    methods
        function self = Client(url, varargin)
            %CLIENT Options: 'token' and 'ca_file'. Their defaults are HANDOVER_TOKEN and HANDOVER_CA_FILE.
            if nargin == 0
                url = 'http://127.0.0.1:8080';
            end
            options = inputParser;
            options.addParameter('token', getenv('HANDOVER_TOKEN'));
            options.addParameter('ca_file', getenv('HANDOVER_CA_FILE'));
            options.parse(varargin{:});
            self.gateway = @(method, request) handover.internal.post( ...
                char(url), char(options.Results.token), char(options.Results.ca_file), method, request);
        end

        function design = design(self, varargin)
            %DESIGN Sizes a constellation. Pass its field constellation on to any other method.
            replies = self.gateway('ConstellationService/DesignConstellation', handover.internal.pairs(varargin));
            design = handover.internal.decode(replies{1});
        end

        function description = describe(self, varargin)
            %DESCRIBE What a constellation holds, and what was skipped and why.
            replies = self.gateway('ConstellationService/DescribeConstellation', handover.internal.request(varargin, {}));
            description = handover.internal.decode(replies{1});
        end

        function positions = positions(self, varargin)
            %POSITIONS A row for each satellite at each step, with its Earth-fixed velocity. Also takes 'satellite_ids'.
            positions = self.list('ConstellationService/ListPositions', 'positions', varargin, {'satellite_ids'});
        end

        function passes = passes(self, varargin)
            %PASSES A row for each pass of a satellite over a terminal, in order of rise time.
            passes = self.list('VisibilityService/ListPasses', 'passes', varargin, {});
        end

        function links = links(self, varargin)
            %LINKS A row for each link at one instant. Also takes 'time' and 'allowed_only'.
            links = self.list('VisibilityService/ListLinks', 'links', varargin, {'time', 'allowed_only'});
        end

        function [summary, decisions] = simulate(self, varargin)
            %SIMULATE Runs a whole scenario. A second output gets every decision or, with 'decisions', 'changes', only those.
            %   'report', 'run.html' writes the report.
            request = handover.internal.request(varargin, {'decisions', 'report'});
            [summary, decisions] = self.follow('HandoverService/Simulate', request, nargout > 1);
        end

        function [summary, decisions] = score(self, varargin)
            %SCORE Follows a 'schedule' that was made elsewhere, and gives what simulate does.
            %   The schedule is a path, a table or a struct of columns: time or elapsed_s, terminal and
            %   satellite. The summary also has its violations, and our policies as baselines.
            request = handover.internal.request(varargin, {'schedule', 'decisions', 'report'});
            [summary, decisions, last] = self.follow('HandoverService/ScoreSchedule', request, nargout > 1);
            summary.baselines = handover.internal.figuresOf(handover.internal.items(last.baselines));
        end

        function [runs, means, differences, summaries] = sweep(self, varargin)
            %SWEEP Simulates variants of a scenario in parallel.
            %   'vary', {'min_elevation_deg', [5, 25], 'policy', {'hysteresis', 'planned'}, 'seed', 1:10} makes every
            %   combination, and 'variants' is a struct of fields for each. [] or NaN keeps the scenario's value, and
            %   'default', or 'none' for a table, takes it away.
            %   The outputs are a row for each simulation, the means over the seeds with 95% intervals,
            %   the paired differences between policies, and a cell with each simulation's summary.
            %   'report', 'sweep.html' writes the report.
            given = handover.internal.request(varargin, {'variants', 'vary', 'report'});
            request = struct('scenario', given.scenario, 'include_comparison', true, 'in_parts', true);
            request.variants = handover.internal.variantsOf(given);
            if isfield(given, 'report')
                request.report = given.report;
            end
            replies = handover.internal.withReport(self.gateway, 'HandoverService/Sweep', request);
            results = replies(cellfun(@(reply) isfield(reply, 'result'), replies));
            results = cellfun(@(reply) reply.result, results(:), 'UniformOutput', false);
            [~, order] = sort(cellfun(@(result) result.index, results));
            summaries = cellfun(@(result) result.summary, results(order), 'UniformOutput', false);
            handover.internal.warn([{replies{end}.comparison}; summaries]);
            [runs, means, differences] = handover.internal.comparisonOf(results(order), replies{end}.comparison);
            if nargout > 3
                summaries = cellfun(@handover.internal.decode, summaries, 'UniformOutput', false);
            end
        end

        function run = start_run(self, varargin)
            %START_RUN Creates a live run, whose clock the caller owns. Also takes 'run_id'. See handover.Run.
            replies = self.gateway('HandoverService/CreateRun', handover.internal.request(varargin, {'run_id'}));
            handover.internal.warn({replies{1}.run});
            run = handover.Run(self.gateway, handover.internal.decode(replies{1}.run));
        end

        function run = attach_run(self, run_id)
            %ATTACH_RUN Takes up a run that exists, from its next step on. Closing it leaves it on the server.
            replies = self.gateway('HandoverService/ReadRun', struct('run_id', run_id));
            run = handover.Run(self.gateway, handover.internal.decode(replies{1}.run), false);
        end

        function delete_run(self, run_id)
            %DELETE_RUN Deletes a run, whoever started it.
            self.gateway('HandoverService/DeleteRun', struct('run_id', run_id));
        end

        function runs = runs(self)
            %RUNS A row for each live run that this client's token has made, in order of id.
            pages = self.gateway('HandoverService/ListRuns', struct());
            while ~isempty(pages{end}.next_page_token)
                pages(end + 1) = self.gateway('HandoverService/ListRuns', struct('page_token', pages{end}.next_page_token));
            end
            runs = handover.internal.gather(pages, 'runs');
        end

        function assignment = assignment(self, run_id, varargin)
            %ASSIGNMENT Who is served by what in a live run, and where they all are.
            %   Also takes 'max_terminal_count' and 'include_idle_satellites'.
            replies = self.gateway('HandoverService/ReadRun', handover.internal.aboutRun(struct('run_id', run_id), varargin));
            assignment = handover.internal.assignmentOf(replies{1}.assignment);
        end

        function watch = watch(self, run_id, varargin)
            %WATCH Follows a live run: its assignment, and then each step's result. See handover.Watch.
            %   Also takes 'interval_s', 'after_sequence', 'incarnation', 'max_terminal_count' and 'include_idle_satellites'.
            request = handover.internal.aboutRun(struct('run_id', run_id), varargin);
            if isfield(request, 'duration_s')
                error('handover:INVALID_ARGUMENT', 'A watch takes no duration_s; give next a timeout.');
            end
            watch = handover.Watch(self.gateway, request);
        end
    end

    methods (Access = private)
        function [summary, decisions, last] = follow(self, method, request, wantsDecisions)
            if wantsDecisions && ~isfield(request, 'decisions')
                request.decisions = 'all';
            end
            request.summary_options = struct('include_terminals', true, 'include_satellites', true);
            request.in_parts = true;
            replies = handover.internal.withReport(self.gateway, method, request);
            last = replies{end};
            handover.internal.warn({last.summary});
            summary = handover.internal.decode(last.summary);
            results = replies(cellfun(@(reply) isfield(reply, 'result'), replies));
            decisions = handover.internal.gather(cellfun(@(reply) reply.result, results, 'UniformOutput', false), 'decisions');
        end

        function rows = list(self, method, field, given, besideScenario)
            replies = self.gateway(method, handover.internal.request(given, besideScenario));
            handover.internal.warn(replies);
            rows = handover.internal.gather(replies, field);
        end
    end
end
