classdef Watch < handle
    %WATCH Follows a live run without writing to it. Made by handover.Client.watch; it holds nothing that needs closing.
    %   w = c.watch('my-run');
    %   while ~w.has_ended
    %       update = w.next();
    %   end

    properties (Dependent)
        has_ended       % The run is gone, and every update has been taken.
    end

    properties (Access = private)
        gateway
        request         % It carries on from the last step that was fetched.
        fetched = {}
        isRunGone = false
        sinceAssignment
    end

    methods
        function self = Watch(gateway, request)
            self.gateway = gateway;
            self.request = request;
            self.sinceAssignment = tic;
            self.fetch(0);
        end

        function answer = get.has_ended(self)
            answer = self.isRunGone && isempty(self.fetched);
        end

        function update = next(self, timeout_s)
            %NEXT Waits for the next update: a struct with an assignment or a step's result, and missed_step_count.
            %   The last, which tells of the run's end, has neither. It is [] after that, or if none comes in timeout_s.
            if nargin < 2
                timeout_s = Inf;
            end
            waiting = tic;
            while isempty(self.fetched) && ~self.isRunGone
                self.poll(max(0, timeout_s - toc(waiting)));
                if toc(waiting) >= timeout_s
                    break
                end
            end
            update = [];
            if ~isempty(self.fetched)
                update = updateOf(self.fetched{1});
                self.fetched(1) = [];
            end
        end
    end

    methods (Access = private)
        % curl hands over nothing until a call ends, so each is short.
        function poll(self, longest_s)
            if isfield(self.request, 'interval_s') && ~isempty(self.request.interval_s)
                rest_s = self.request.interval_s - toc(self.sinceAssignment);
                if rest_s > 0
                    pause(min(rest_s, longest_s));
                    return
                end
            end
            try
                self.fetch(min(0.25, longest_s));
            catch failure
                if ~strcmp(failure.identifier, 'handover:NOT_FOUND')
                    rethrow(failure);
                end
                self.isRunGone = true;
                message = sprintf('the run "%s" was deleted, or expired; if it took steps after %d, they were missed', ...
                    char(self.request.run_id), self.request.after_sequence);
                warning('handover:notice', '%s', message);
                self.fetched = {struct('missed_step_count', '0', 'notices', struct('kind', 'NOTICE_KIND_RUN_ENDED', 'message', message))};
            end
        end

        function fetch(self, duration_s)
            self.fetched = self.gateway('HandoverService/WatchRun', setfield(self.request, 'duration_s', duration_s));
            for i = 1:numel(self.fetched)
                reply = self.fetched{i};
                if isfield(reply, 'assignment')
                    self.request.after_sequence = str2double(reply.assignment.sequence);
                    self.request.incarnation = reply.assignment.incarnation;
                    self.sinceAssignment = tic;
                elseif isfield(reply, 'result')
                    self.request.after_sequence = str2double(reply.result.sequence);
                else
                    self.isRunGone = true;
                end
            end
        end
    end
end

function update = updateOf(reply)
notices = handover.internal.items(reply.notices);
isEnd = cellfun(@(notice) strcmp(notice.kind, 'NOTICE_KIND_RUN_ENDED'), notices);
handover.internal.warn({struct('notices', {notices(~isEnd)})});
update = struct('assignment', [], 'result', [], 'missed_step_count', str2double(reply.missed_step_count), ...
    'notices', handover.internal.asColumns(notices));
if isfield(reply, 'assignment')
    update.assignment = handover.internal.assignmentOf(reply.assignment);
elseif isfield(reply, 'result')
    update.result = handover.internal.resultOf(reply.result);
end
end
