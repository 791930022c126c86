classdef Run < handle
    %RUN A live run, made by handover.Client.start_run or attach_run. Close it, or it expires when it has been idle.

    properties (SetAccess = private)
        run_id
        start_time      % In seconds since 1970, UTC.
        last_sequence   % The number of the last step that was answered.
    end

    properties (Access = private)
        gateway
        identity        % What names this run, and no later one of its id.
        ownsRun
    end

    methods
        function self = Run(gateway, created, ownsRun)
            self.ownsRun = nargin < 3 || ownsRun;
            self.gateway = gateway;
            self.run_id = created.run_id;
            self.identity = struct('run_id', created.run_id, 'incarnation', created.incarnation);
            self.start_time = created.start_time;
            self.last_sequence = created.last_sequence;
        end

        function result = step(self, varargin)
            %STEP Moves the clock to 'time', or to 'elapsed_s' after the start, with what has changed:
            %   'terminals', 'removed_terminal_ids', 'satellites', 'gateways', and 'element_files', the paths
            %   of fresh element sets or ephemerides. With 'include_unchanged', true,
            %   every terminal gets a decision. A rejected step changes nothing. After a broken
            %   connection, repeat the same step: it is taken once only.
            %
            %   'choices' are your own decisions: columns terminal_id and satellite_id, with '' for
            %   "leave it unserved". One that breaks a rule rejects the step, unless 'skip_bad_choices'
            %   leaves its terminal to the policy, or 'drop_on_bad_choice' leaves it unserved.
            step = handover.internal.pairs(varargin);
            step.sequence = self.last_sequence + 1;
            replies = self.gateway('HandoverService/StepRun', setfield(self.identity, 'step', step));
            self.last_sequence = step.sequence;
            handover.internal.warn({replies{1}.result});
            result = handover.internal.resultOf(replies{1}.result);
        end

        function preview = preview(self, varargin)
            %PREVIEW What a step would face and decide if it were taken next. It changes nothing.
            %   It takes the names that step does, and 'candidate_count' (8). The answer has terminals,
            %   the best candidates of each, and the step's result.
            step = handover.internal.pairs(varargin);
            step.sequence = self.last_sequence + 1;
            request = self.identity;
            if isfield(step, 'candidate_count')
                request.candidate_count = step.candidate_count;
                step = rmfield(step, 'candidate_count');
            end
            replies = self.gateway('HandoverService/PreviewStep', setfield(request, 'step', step));
            preview = handover.internal.previewOf(replies{1});
        end

        function summary = summary(self)
            %SUMMARY The run's figures so far.
            options = struct('include_terminals', true, 'include_satellites', true);
            replies = self.gateway('HandoverService/ReadRun', setfield(self.identity, 'summary_options', options));
            summary = handover.internal.decode(replies{1}.summary);
        end

        function assignment = assignment(self, varargin)
            %ASSIGNMENT Who is served by what after the last step. Takes 'max_terminal_count' and 'include_idle_satellites'.
            replies = self.gateway('HandoverService/ReadRun', handover.internal.aboutRun(self.identity, varargin));
            assignment = handover.internal.assignmentOf(replies{1}.assignment);
        end

        function close(self)
            %CLOSE Deletes the run from the server, if it was started here.
            if self.ownsRun
                self.gateway('HandoverService/DeleteRun', self.identity);
            end
        end
    end
end
