function result = resultOf(message)
%RESULTOF A StepResult, with its decisions as a struct of columns.
result = handover.internal.decode(rmfield(message, 'decisions'));
result.decisions = handover.internal.gather({message}, 'decisions');
end
