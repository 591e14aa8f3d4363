import { ErrorCodes, Message, type MessageStrategy, RequestType, ResponseError } from 'vscode-languageserver';

type Refusal = { code: number; message: string };

/** What a request out of turn is changed into, since only a handler can answer one. */
export const REFUSED = new RequestType<Refusal, never, void>('kblint/refused');
export const refuse = ({ code, message }: Refusal) => new ResponseError(code, message);

const REFUSALS = {
  new: { code: ErrorCodes.ServerNotInitialized, message: 'Send "initialize" first.' },
  running: { code: ErrorCodes.InvalidRequest, message: 'The server is initialized already.' },
  stopped: { code: ErrorCodes.InvalidRequest, message: 'The server has shut down. Send "exit".' },
};

/** Before `initialize` and after `shutdown`, the protocol has requests refused and notifications dropped. */
export function inTurnOnly(): MessageStrategy {
  let phase: keyof typeof REFUSALS = 'new';
  return {
    handleMessage(message, next) {
      if (Message.isRequest(message)) {
        const { method } = message;
        if (phase !== (method === 'initialize' ? 'new' : 'running')) {
          const refused = { ...message, method: REFUSED.method, params: REFUSALS[phase] };
          return next(refused);
        }
        phase = method === 'shutdown' ? 'stopped' : 'running';
      } else if (Message.isNotification(message) && phase !== 'running' && message.method !== 'exit') return;
      return next(message);
    },
  };
}
